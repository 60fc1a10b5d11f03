/** The view on screen, and the platform, the train and the points that its panels are about. */

import { computed } from "@preact/signals";
import { t } from "../language";
import { keyed } from "../line/keyed";
import { berthOf } from "../station/berths";
import type { Berth, CarType, PlatformLayout, TrainState, View } from "../types";
import { chosen } from "./route";
import { frame, isShadow, layout, runId } from "./run";
import { steady } from "./steady";

export const VIEW_NAMES: Record<View, string> = {
  overview: t("Overview"),
  line: t("Line"),
  station: t("Station"),
  train: t("Train"),
  cab: t("Cab"),
  alarms: t("Alarms"),
  charts: t("Charts"),
  compare: t("Compare"),
  calls: t("Call list"),
};
const SHADOW_VIEWS: View[] = ["station", "calls", "alarms"];

export const views = computed(() =>
  isShadow.value ? SHADOW_VIEWS : (Object.keys(VIEW_NAMES) as View[]).filter((name) => name !== "calls"),
);

// With more, neither the schematic nor the list of all events can be taken in at a glance.
export const FEW_STATIONS = 3;

export interface NearTrain {
  id: string;
  state: TrainState;
  car: CarType;
  berth: Berth;
  /** Of car 1's first door, forward from its berth's stop mark. */
  error_mm: number;
}

export const view = computed<View>(() => {
  const named = views.value.find((name) => name === chosen("view"));
  if (isShadow.value) return named ?? "station";
  const [stations, points] = [layout.value?.stations.length ?? 0, keyed.value.length];
  return named ?? (stations > FEW_STATIONS ? "overview" : stations === 1 && points === 0 ? "station" : "line");
});

export const platforms = computed(() => layout.value?.stations.flatMap((station) => station.platforms) ?? []);

/** Unless one is chosen, the one where the chosen train is or stops next. */
export const platform = computed(() => {
  const train = frame.value?.trains?.[chosen("train") ?? ""];
  const slug = frame.value?.field?.platform ?? chosen("platform") ?? train?.platform ?? train?.next_stop;
  return platforms.value.find((p) => p.slug === slug) ?? platforms.value[0];
});

export const stationOf = (slug: string | null | undefined) =>
  layout.value?.stations.find((s) => s.platforms.some((p) => p.slug === slug));

export const station = computed(() => stationOf(platform.value?.slug));

/** The trains near a platform whose way leads past it, the furthest on coming first. */
export function trainsAt(at: PlatformLayout): NearTrain[] {
  const found: NearTrain[] = [];
  for (const [id, state] of Object.entries(frame.value?.trains ?? {})) {
    const [error_mm, car] = [state.errors_mm[at.slug], layout.value?.car_types[state.car_type]];
    if (error_mm !== undefined && car) found.push({ id, state, car, error_mm, berth: berthOf(state, at) });
  }
  return found.sort((a, b) => b.error_mm - a.error_mm);
}

/** The train in the platform, or else the next to come, or else the last to leave. */
export const nearTrain = computed(() => {
  const at = platform.value;
  const trains = at ? trainsAt(at) : [];
  return trains.find((t) => t.state.platform === at?.slug) ?? trains.find((t) => t.error_mm < 0) ?? trains.at(-1);
});

let lastShown: { run?: string; train?: string } = {};

/** Unless one is chosen, one that has been taken over, or the first. When the last has left, its charts stay. */
export const trainId = computed(() => {
  const all = frame.value?.trains ?? {};
  const trains = Object.keys(all);
  const before = lastShown.run === runId.value ? lastShown.train : undefined;
  lastShown = {
    run: runId.value,
    train: trains.find((id) => all[id]?.controls) ?? trains.find((id) => id === before) ?? trains[0] ?? before,
  };
  return chosen("train") ?? lastShown.train;
});

export const pointsSlug = computed(() => {
  const all = keyed.value;
  return (all.find((each) => each.slug === chosen("points")) ?? all[0])?.slug;
});

export const ownersInView = steady(() => {
  const owners: Partial<Record<View, (string | undefined)[]>> = {
    line: [trainId.value, pointsSlug.value],
    station: [platform.value?.slug, nearTrain.value?.id],
  };
  return (owners[view.value] ?? [trainId.value]).filter((owner) => owner !== undefined);
});
