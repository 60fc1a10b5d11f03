/** The platform that a train is coming to, and what its driver should do next. */

import { KMH_PER_MPS, words } from "../format";
import { say, t } from "../language";
import { platforms } from "../state/focus";
import { frame, layout } from "../state/run";
import { berthOf, seenFrom } from "../station/berths";
import type { PlatformLayout, TrainState } from "../types";
import { BRAKE_NOTCHES, notchName } from "./controls";

/** From here in, the board gives the distance. */
export const BOARD_FROM_MM = 20_000;

export interface Approach {
  /** As this train meets it. */
  platform: PlatformLayout;
  /** Unknown while the platform is far off. */
  error_mm: number | undefined;
  isStop: boolean;
}

export function approachOf(train: TrainState): Approach | undefined {
  const slug = (train.backs_out ? null : train.platform) ?? train.next_stop;
  const platform = platforms.value.find((each) => each.slug === slug);
  if (!platform) return undefined;
  const error_mm = train.errors_mm[platform.slug];
  return { platform: seenFrom(platform, berthOf(train, platform)), error_mm, isStop: slug === train.next_stop };
}

/** The notch that would stop the train at the mark, on level track. */
export function brakeNeeded(train: TrainState, approach: Approach | undefined): number | undefined {
  const full_mps2 = (layout.value?.car_types[train.car_type]?.service_brake_kmhps ?? 0) / KMH_PER_MPS;
  if (!approach?.isStop || !approach.error_mm || approach.error_mm > 0 || train.speed_mps <= 0) return undefined;
  return (train.speed_mps ** 2 / (-2 * (approach.error_mm / 1000)) / full_mps2) * BRAKE_NOTCHES;
}

export const mayLeave = (train: TrainState) =>
  train.driving === "manual" ? train.lamp_lit : train.signals.includes("START_ENABLE");

export function nextStep(train: TrainState): string {
  const { controls, doors } = train;
  const approach = approachOf(train);
  if (!controls) return train.driving === "manual" ? t("The crew is driving.") : t("The train drives itself.");
  if (train.emergency_brake)
    return train.speed_mps
      ? t("Emergency brake. Put the controller to a brake notch.")
      : t("Release the emergency brake.");
  if (doors.left.open_percent.length || doors.right.open_percent.length) {
    if (controls.button === "close" && (train.driving === "manual" || controls.side === "off"))
      return t("The doors are closing.");
    return train.driving === "manual"
      ? t("Close the doors with C.")
      : t("Turn the side selector off, then close the doors with C.");
  }
  if (train.speed_mps) return running(train, approach);
  const berthing = approach?.isStop && train.platform ? atTheStop(train, approach.platform) : undefined;
  if (berthing) return berthing;
  if (controls.no_power) return t("No power: {reason}.", { reason: say(controls.no_power) });
  if (controls.direction === "back") return t("Put the reverser forward with R.");
  return train.waits_for ? `${say(`Waits for ${train.waits_for}`)}.` : t("Take power with ↑.");
}

function running(train: TrainState, approach: Approach | undefined): string {
  const needed = brakeNeeded(train, approach) ?? 0;
  if (needed > BRAKE_NOTCHES) return t("Too fast to stop at the mark. Full brake with B.");
  if (needed >= 2.5 || (needed >= 0.5 && (approach?.error_mm ?? 0) > -BOARD_FROM_MM))
    return t("Brake with ↓. {notch} would stop at the mark.", { notch: notchName(-Math.round(needed)) });
  if (train.speed_mps > (train.atp.advised_mps ?? 0) + 0.5) return t("Slow down to the cab signal, or ATP will brake.");
  return approach?.isStop && train.platform ? t("Stop when the board shows good.") : t("Keep under the cab signal.");
}

function atTheStop(train: TrainState, platform: PlatformLayout): string | undefined {
  const verdict = frame.value?.platforms?.[platform.slug]?.driver_board.verdict;
  const open = t("Select the {side} side with ← or →, then open the doors with O.", { side: words(platform.side) });
  if (train.stage === "watching_lamp")
    return t("The door lamp is dark, so there is no power. Cycle the doors at a good stop, or bypass.");
  if (train.driving === "manual" ? verdict === "good" : train.stage === "opening") return open;
  if (train.stage === "awaiting_psc" || train.stage === "closing") return `${say(`Waits for ${train.waits_for}`)}.`;
  const error_mm = train.errors_mm[platform.slug] ?? 0;
  const wanted = error_mm > 0 ? "back" : "forward";
  if (train.controls?.direction !== wanted)
    return error_mm > 0 ? t("Past the mark. Reverse with R, and set back.") : undefined;
  return error_mm > 0 ? t("Set back with ↑, and brake with ↓.") : t("Short of the mark. Move up with ↑.");
}
