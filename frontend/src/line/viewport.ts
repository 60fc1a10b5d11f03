/** The part of the line that the schematic shows. */

import { computed, effect, signal, untracked } from "@preact/signals";
import { clamp } from "../format";
import { pointsSlug, trainId, view } from "../state/focus";
import { choose, chosen } from "../state/route";
import { frame, layout } from "../state/run";
import { alongWay, chart, nearest, places } from "./chart";
import { shownMm } from "./glide";

const SHORT_LINE_M = 5000;
const FIRST_SPAN_M = 3000;
const LEAST_SPAN_M = 150;
const MOST_SPAN_M = 20_000;

/** Such a line gets an overview, and opens on a part of itself. */
export const isLongLine = computed(() => places.value.length_m > SHORT_LINE_M);

const asked = signal<{ middle_m?: number; span_m?: number }>({});
export const following = signal(false);

effect(() => {
  void layout.value;
  [asked.value, following.value] = [{}, false];
});

function trainM(id: string | undefined): number | undefined {
  const train = frame.value?.trains?.[id ?? ""];
  const at_mm = id && train ? shownMm(id, train) : 0;
  return train && alongWay(chart.value, train.legs, at_mm, at_mm)[0]?.[0];
}

const pointsM = (slug: string | undefined) => places.value.keyed.find(({ part }) => part.slug === slug)?.spot[0];

export const viewport = computed(() => {
  const { from_m, length_m } = places.value;
  const isShort = !isLongLine.value;
  const widest_m = Math.min(MOST_SPAN_M, length_m * (chart.value.loop_m ? 1 : 1.05));
  const span_m = clamp(asked.value.span_m ?? (isShort ? widest_m : FIRST_SPAN_M), LEAST_SPAN_M, widest_m);
  const first_m = isShort ? from_m + length_m / 2 : (pointsM(pointsSlug.peek()) ?? from_m + span_m / 2);
  const wanted_m = (following.value ? trainM(trainId.value) : undefined) ?? asked.value.middle_m ?? first_m;
  const middle_m = chart.value.loop_m
    ? nearest(chart.value, wanted_m, from_m + length_m / 2)
    : clamp(wanted_m, from_m, from_m + length_m);
  return { middle_m, span_m, from_m: middle_m - span_m / 2 };
});

export function lookAt(middle_m: number): void {
  asked.value = { ...asked.value, middle_m };
  following.value = false;
}

/** By a share of what is in sight. */
export const pan = (share: number) => lookAt(viewport.value.middle_m + share * viewport.value.span_m);

/** The place that far across the drawing stays where it is. */
export function zoom(factor: number, share = 0.5): void {
  const before = viewport.value;
  asked.value = { middle_m: before.middle_m, span_m: before.span_m / factor };
  const { span_m } = viewport.value;
  asked.value = { middle_m: before.middle_m + (share - 0.5) * (before.span_m - span_m), span_m };
}

export function fit(): void {
  asked.value = isLongLine.value ? { middle_m: viewport.value.middle_m } : {};
  following.value = false;
}

// An alarm's link names its device.
const pointedAt = computed(() => (view.value === "line" && chosen("device")) || "");
effect(() => {
  const [owner = ""] = pointedAt.value.split("/");
  untracked(() => bringIntoSight(pointsM(owner) ?? trainM(owner)));
});

export function showPoints(slug: string): void {
  choose({ points: slug });
  bringIntoSight(pointsM(slug));
}

export function showTrain(id: string): void {
  choose({ train: id });
  if (!following.value) bringIntoSight(trainM(id));
}

function bringIntoSight(line_m: number | undefined): void {
  const { middle_m, span_m } = viewport.value;
  if (line_m !== undefined && Math.abs(nearest(chart.value, line_m, middle_m) - middle_m) > span_m * 0.45)
    lookAt(line_m);
}
