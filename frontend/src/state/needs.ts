/** Tells the server what the view on screen shows. Details that it does not show are not kept up to date. */

import { effect } from "@preact/signals";
import { menuTarget } from "../shell/Device";
import type { View } from "../types";
import { station, trainId, trainsAt, view } from "./focus";
import { frame } from "./run";
import { wanted } from "./socket";

const DETAILS = [
  ...["odometer", "atp", "errors_mm", "doors", "relays", "signals", "frames", "sent", "received"],
  ...["laser_range_mm", "distance_mm", "sensor_code", "queues", "in_cars"],
];
const OF_EVERY_TRAIN: Partial<Record<View, string[]>> = { line: ["odometer", "atp"], station: ["errors_mm"] };
const MOST_WHOLE = 100;

function inFocus(): (string | null | undefined)[] {
  if (view.value === "station") {
    const platforms = station.value?.platforms ?? [];
    return [...platforms.map((each) => each.slug), ...platforms.flatMap(trainsAt).map((train) => train.id)];
  }
  const train = frame.value?.trains?.[trainId.value ?? ""];
  return ["line", "train", "cab"].includes(view.value) ? [trainId.value, train?.platform, train?.next_stop] : [];
}

export function askOnlyForWhatIsShown(): void {
  effect(() => {
    const whole = [...new Set([menuTarget.value?.split("/")[0], ...inFocus()].filter(Boolean))].slice(0, MOST_WHOLE);
    const leave_out = DETAILS.filter((field) => !OF_EVERY_TRAIN[view.value]?.includes(field));
    wanted.value = JSON.stringify({ type: "view", leave_out, whole: whole.sort() });
  });
}
