/** The platform and the train that the panels are about. */

import { computed } from "@preact/signals";
import type { CarType, PlatformLayout, TrainState } from "../types";
import { chosen } from "./route";
import { frame, layout } from "./run";

export interface NearTrain {
  id: string;
  state: TrainState;
  car: CarType;
  /** Of car 1's first door, forward from the platform's stop mark. */
  error_mm: number;
}

export const platforms = computed(() => layout.value?.stations.flatMap((station) => station.platforms) ?? []);

export const platform = computed(
  () => platforms.value.find((p) => p.slug === chosen("platform")) ?? platforms.value[0],
);

export const station = computed(() =>
  layout.value?.stations.find((s) => s.platforms.some((p) => p === platform.value)),
);

/** The trains whose way leads past a platform, the furthest on coming first. */
export function trainsAt(at: PlatformLayout): NearTrain[] {
  const found: NearTrain[] = [];
  for (const [id, state] of Object.entries(frame.value?.trains ?? {})) {
    const mark_mm = layout.value?.services[state.service]?.marks_mm[at.slug];
    const car = layout.value?.car_types[state.car_type];
    if (mark_mm !== undefined && car) found.push({ id, state, car, error_mm: state.position_mm - mark_mm });
  }
  return found.sort((a, b) => b.error_mm - a.error_mm);
}

/** The train in the platform, or else the next to come, or else the last to leave. */
export const train = computed(() => {
  const at = platform.value;
  const trains = at ? trainsAt(at) : [];
  return trains.find((t) => t.state.platform === at?.slug) ?? trains.find((t) => t.error_mm < 0) ?? trains.at(-1);
});
