/** The line as a row of equal cells, one for each station. A place's `cell` counts them from the first. */

import { computed } from "@preact/signals";
import { chart, type PlatformPlace, places, type Spot, type StationPlace } from "../line/chart";

// Stations nearer to each other than this stand on tracks that run side by side.
const SAME_PLACE_M = 150;

export interface Cell {
  line_m: number;
  stations: StationPlace[];
  /** Each from the track outward. */
  above: PlatformPlace[];
  below: PlatformPlace[];
}

/** On a loop: how many laps a place is from the one that is drawn. */
function lapsOf(line_m: number): number {
  const { loop_m } = chart.value;
  return loop_m ? Math.floor((line_m - places.value.from_m) / loop_m) : 0;
}

export const cells = computed(() => {
  const { stations, lanes } = places.value;
  const inOrder = stations
    .map((place) => ({ place, line_m: place.line_m - lapsOf(place.line_m) * (chart.value.loop_m ?? 0) }))
    .sort((a, b) => a.line_m - b.line_m);
  const found: Cell[] = [];
  for (const { place, line_m } of inOrder) {
    const last = found.at(-1);
    const cell = last && line_m - last.line_m < SAME_PLACE_M ? last : { line_m, stations: [], above: [], below: [] };
    if (cell !== last) found.push(cell);
    cell.stations.push(place);
  }
  for (const cell of found) {
    const platforms = cell.stations.flatMap((place) => place.platforms).sort((a, b) => a.lane - b.lane);
    const [first = 0, last = 0] = [platforms[0]?.lane, platforms.at(-1)?.lane];
    const middle = platforms.length > 1 ? (first + last) / 2 : (lanes[0] + lanes[1]) / 2;
    for (const platform of platforms)
      cell[(platform.lane - middle || platform.outward) < 0 ? "above" : "below"].push(platform);
    cell.above.reverse();
  }
  return found;
});

const knots = computed((): [line_m: number, cell: number][] => {
  const [{ from_m, length_m }, { loop_m }] = [places.value, chart.value];
  const own = cells.value.map(({ line_m }, index): [number, number] => [line_m, index + 0.5]);
  const [first, last] = [own[0], own.at(-1)];
  if (loop_m && first && last) return [[last[0] - loop_m, -0.5], ...own, [first[0] + loop_m, own.length + 0.5]];
  return [[from_m - 1, 0], ...own, [from_m + length_m + 1, own.length || 1]];
});

export function cellAt(line_m: number): number {
  const [all, laps] = [knots.value, lapsOf(line_m)];
  const at_m = line_m - laps * (chart.value.loop_m ?? 0);
  const next = Math.max(
    1,
    all.findIndex(([knot_m], index) => knot_m > at_m || index === all.length - 1),
  );
  const [[from_m, from], [to_m, to]] = [all[next - 1] ?? [0, 0], all[next] ?? [1, 1]];
  return from + ((to - from) * (at_m - from_m)) / (to_m - from_m) + laps * cells.value.length;
}

/** The same, but on a loop always within the one lap. */
export function cellWithin([line_m]: Spot): number {
  const count = cells.value.length || 1;
  return chart.value.loop_m ? ((cellAt(line_m) % count) + count) % count : cellAt(line_m);
}
