/** A train's trace, laid out by distance. Distances are those of car 1's first door along its way, in metres. */

import { KMH_PER_MPS } from "../format";
import { chart } from "../line/chart";
import { platforms } from "../state/focus";
import { frame, layout } from "../state/run";
import { markFor } from "../station/berths";
import type { BrakingCurve, Leg, Sample, TrainState } from "../types";
import { safeEnds } from "./facts";

// Of the span, this much lies ahead of the train.
const AHEAD_SHARE = 0.35;
const STEPS_AHEAD = 80;

export interface Journey {
  range_m: [number, number];
  /** In order of distance. */
  past: { at_m: number; train: TrainState }[];
  ahead: { at_m: number; limit_mps: number; permitted_mps: number }[];
  balises_m: number[];
  marks_m: number[];
}

export function journeyOf(samples: Sample[], span_m: number): Journey {
  const now = samples.at(-1)?.train;
  const now_m = (now?.position_mm ?? 0) / 1000;
  const range_m: Journey["range_m"] = [now_m - span_m * (1 - AHEAD_SHARE), now_m + span_m * AHEAD_SHARE];
  const past: Journey["past"] = [];
  const legs = new Map<number, Leg>();
  // Backward, so that the last word on each place counts, and a reversal ends it.
  for (const { train } of samples.toReversed()) {
    const at_m = train.position_mm / 1000;
    const later_m = past.at(-1)?.at_m ?? Number.POSITIVE_INFINITY;
    if (train.changed_ends !== now?.changed_ends || later_m < range_m[0]) break;
    if (at_m < later_m) past.push({ at_m, train });
    for (const leg of train.legs) if (!legs.has(leg[2])) legs.set(leg[2], leg);
  }
  return {
    range_m,
    past: past.reverse(),
    ahead: now ? aheadOf(now, range_m[1]) : [],
    ...landmarks([...legs.values()], layout.value?.car_types[now?.car_type ?? ""]?.cars ?? 0),
  };
}

const trackOf = (slug: string) => chart.value.tracks.get(slug);

function landmarks(legs: Leg[], cars: number): Pick<Journey, "balises_m" | "marks_m"> {
  const [balises_m, marks_m]: [number[], number[]] = [[], []];
  for (const [track, forward, start_mm] of legs) {
    const onWay = (track_m: number) =>
      start_mm / 1000 + (forward ? track_m : (trackOf(track)?.length_m ?? 0) - track_m);
    for (const balise of layout.value?.balises ?? [])
      if (balise.track === track) balises_m.push(onWay(balise.position_m));
    for (const platform of platforms.value.filter((each) => each.track === track)) {
      const mark_m = onWay(platform.stop_mark_m + markFor(platform, forward, cars).shift_mm / 1000);
      marks_m.push(mark_m);
      balises_m.push(...platform.markers.map(({ before_mm }) => mark_m - before_mm / 1000));
    }
  }
  return { balises_m, marks_m };
}

/** The speed at which ATP brakes, that far from a point to be passed at `to_mps`; as in control/atp.py. */
function safeSpeedMps([rate, gain, delay_s, gain_m]: BrakingCurve, room_m: number, to_mps: number): number {
  const half = gain + rate * delay_s;
  const square = half ** 2 - gain ** 2 + to_mps ** 2 + 2 * rate * (room_m - gain_m);
  return square > 0 ? Math.max(to_mps, Math.sqrt(square) - half) : to_mps;
}

/** The limit and the braking curve as they stand now, up to the end of authority. */
function aheadOf(train: TrainState, furthest_m: number): Journey["ahead"] {
  const { authority_mm, curve } = train.atp;
  const { front_mm, rear_mm } = safeEnds(train);
  const margin_mps = (layout.value?.signalling.atp_margin_kmh ?? 0) / KMH_PER_MPS;
  const top_kmh = layout.value?.car_types[train.car_type]?.max_speed_kmh ?? 0;
  const limits = train.legs.map(([slug, , start_mm]) => {
    const { speed_limit_kmh = 0, length_m = 0 } = trackOf(slug) ?? {};
    const kmh = Math.min(top_kmh, speed_limit_kmh, frame.value?.speed_limits_kmh?.[slug] ?? top_kmh);
    return {
      from_m: (start_mm - front_mm) / 1000,
      to_m: (start_mm - rear_mm) / 1000 + length_m,
      mps: kmh / KMH_PER_MPS,
    };
  });
  const now_m = train.position_mm / 1000;
  const end_m = authority_mm === null ? now_m : (authority_mm - front_mm) / 1000;
  const length_m = Math.min(furthest_m, end_m) - now_m;
  return Array.from({ length: length_m > 0.1 ? STEPS_AHEAD : 0 }, (_, step) => {
    const at_m = now_m + (length_m * (step + 1)) / STEPS_AHEAD;
    const limit_mps = Math.min(
      top_kmh / KMH_PER_MPS,
      ...limits.filter((l) => l.from_m <= at_m && at_m < l.to_m).map((l) => l.mps),
    );
    const curves = limits
      .filter((l) => l.from_m > at_m)
      .map((l) => safeSpeedMps(curve, l.from_m - at_m, l.mps + margin_mps));
    return {
      at_m,
      limit_mps,
      permitted_mps: Math.min(limit_mps + margin_mps, safeSpeedMps(curve, end_m - at_m, 0), ...curves),
    };
  });
}
