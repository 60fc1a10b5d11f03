/** A platform as one train meets it: from either end, and with the mark for its length. As in spec/berths.py. */

import type { Berth, PlatformLayout, TrainState } from "../types";

export const MAIN_BERTH: Berth = { forward: true, shift_mm: 0 };

export const berthOf = (train: TrainState, { slug }: PlatformLayout) => train.berths?.[slug] ?? MAIN_BERTH;

export const senseOf = ({ forward }: Berth) => (forward ? 1 : -1);

/** What lies so far past the berth's mark lies this far past the main one. */
export const fromMain = (berth: Berth, mm: number) => berth.shift_mm + senseOf(berth) * mm;

/** The main mark and those for shorter trains, for one direction. */
export function marksOf(platform: PlatformLayout, forward: boolean): (Berth & { cars?: number })[] {
  const last_mm = Math.min(...platform.psds.map(({ position_mm }) => position_mm));
  return [{ cars: undefined, before_m: 0 }, ...platform.stop_marks].map(({ cars, before_m }) => ({
    cars,
    forward,
    shift_mm: forward ? -before_m * 1000 : last_mm + before_m * 1000,
  }));
}

export function markFor(platform: PlatformLayout, forward: boolean, cars: number): Berth {
  const [main = MAIN_BERTH, ...others] = marksOf(platform, forward);
  return others.filter((mark) => cars <= (mark.cars ?? 0)).sort((a, b) => (a.cars ?? 0) - (b.cars ?? 0))[0] ?? main;
}

/** Its ends, its side and its PSDs change. The sensors and the laser keep their places from the mark. */
export function seenFrom(platform: PlatformLayout, berth: Berth): PlatformLayout {
  if (berth.forward && !berth.shift_mm) return platform;
  const own = (mm: number) => senseOf(berth) * (mm - berth.shift_mm);
  const ends_mm = [own(platform.start_mm), own(platform.end_mm)];
  return {
    ...platform,
    side: berth.forward === (platform.side === "right") ? "right" : "left",
    start_mm: Math.min(...ends_mm),
    end_mm: Math.max(...ends_mm),
    psds: platform.psds.map((psd) => ({ ...psd, position_mm: own(psd.position_mm) })),
  };
}
