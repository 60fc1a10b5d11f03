/** The line's schematic: where each thing lies along the line, in metres, and in which lane. */

import { computed } from "@preact/signals";
import { layout } from "../state/run";
import type { Corner, Keyed, Layout, Leg, PlatformLayout, Span, StationLayout, Track } from "../types";
import { keyedOf } from "./keyed";

/** As far apart as the two tracks of a plain line. */
export const FEW_LANES = 2;
// Platforms of one station that lie further apart than this are each named.
const SAME_STATION_M = 600;

export type Spot = [line_m: number, lane: number];

export interface PlatformPlace {
  platform: PlatformLayout;
  shape: Spot[];
  lane: number;
  /** 1 if its trains run to the right, else -1. */
  forward: number;
  /** 1 if it lies below its track, else -1. */
  outward: number;
}

export interface StationPlace {
  station: StationLayout;
  line_m: number;
  /** The lowest of its platforms' tracks. */
  lane: number;
  platforms: PlatformPlace[];
}

export interface Chart {
  loop_m: number | null;
  corners: Record<string, Corner[]>;
  tracks: Map<string, Track>;
}

export const chartOf = (line: Layout | null): Chart => ({
  loop_m: line?.schematic.loop_m ?? null,
  corners: line?.schematic.tracks ?? {},
  tracks: new Map(line?.tracks.map((track) => [track.slug, track])),
});

export const chart = computed(() => chartOf(layout.value));

/** On a loop, the same place as many laps on or back as brings it nearest to another. */
export function nearest({ loop_m }: Chart, line_m: number, to_m: number): number {
  return loop_m ? line_m + Math.round((to_m - line_m) / loop_m) * loop_m : line_m;
}

/** Beyond the ends of the track, it runs on straight. */
export function spotOn({ corners }: Chart, track: string, track_m: number): Spot {
  const all = corners[track] ?? [];
  const next = Math.max(1, all.findLastIndex(([at_m], index) => at_m < track_m && index < all.length - 1) + 1);
  const [[from_m, fromX, fromLane], [to_m, toX, toLane]] = [all[next - 1] ?? [0, 0, 0], all[next] ?? [1, 1, 0]];
  const share = (track_m - from_m) / (to_m - from_m || 1);
  return [fromX + (toX - fromX) * share, fromLane + (toLane - fromLane) * Math.max(0, Math.min(1, share))];
}

export function stretchOf(on: Chart, track: string, from_m: number, to_m: number): Spot[] {
  const between = (on.corners[track] ?? []).map(([at_m]) => at_m).filter((m) => (m - from_m) * (m - to_m) < 0);
  return [from_m, ...(from_m < to_m ? between : between.reverse()), to_m].map((at_m) => spotOn(on, track, at_m));
}

/** A stretch of a train's way, in one piece even where it crosses the seam of a loop. */
export function alongWay(on: Chart, legs: Leg[], from_mm: number, to_mm: number): Spot[] {
  const shape: Spot[] = [];
  for (const [index, [track, forward, start_mm]] of legs.entries()) {
    const length_m = on.tracks.get(track)?.length_m ?? 0;
    const first_m = Math.max((from_mm - start_mm) / 1000, index ? 0 : Number.NEGATIVE_INFINITY);
    const last_m = Math.min((to_mm - start_mm) / 1000, length_m);
    if (first_m > last_m) continue;
    const piece = forward
      ? stretchOf(on, track, first_m, last_m)
      : stretchOf(on, track, length_m - first_m, length_m - last_m);
    extend(on, shape, piece);
  }
  return shape;
}

/** The pieces of track in a train's report. */
export function alongSpans(on: Chart, spans: Span[]): Spot[] {
  const shape: Spot[] = [];
  for (const [track, low_mm, high_mm, forward] of spans) {
    const piece = stretchOf(on, track, low_mm / 1000, high_mm / 1000);
    extend(on, shape, forward ? piece : piece.reverse());
  }
  return shape;
}

function extend(on: Chart, shape: Spot[], piece: Spot[]): void {
  const own_m = piece[0]?.[0] ?? 0;
  const lap_m = nearest(on, own_m, shape.at(-1)?.[0] ?? own_m) - own_m;
  shape.push(...piece.map(([line_m, lane]): Spot => [line_m + lap_m, lane]));
}

function platformPlace(on: Chart, platform: PlatformLayout): PlatformPlace {
  const { track, stop_mark_m, start_mm, end_mm } = platform;
  const shape = [start_mm, end_mm].map((mm) => spotOn(on, track, stop_mark_m + mm / 1000));
  const forward = (shape[1]?.[0] ?? 0) < (shape[0]?.[0] ?? 0) ? -1 : 1;
  const [, lane] = spotOn(on, track, stop_mark_m + (start_mm + end_mm) / 2000);
  return { platform, shape, lane, forward, outward: platform.side === "right" ? forward : -forward };
}

/** So much of one of the tracks that meet at a node, from there outward. */
export function armOf(on: Chart, node: string, slug: string, reach_m: number): Spot[] {
  const track = on.tracks.get(slug);
  const length_m = track?.length_m ?? 0;
  const shown_m = Math.min(reach_m, length_m);
  return track?.from_node === node
    ? stretchOf(on, slug, 0, shown_m)
    : stretchOf(on, slug, length_m, length_m - shown_m);
}

function middleOf(on: Chart, platforms: PlatformPlace[]): number {
  const ends_m = platforms.flatMap(({ shape }) => shape.map(([line_m]) => line_m));
  return ends_m.reduce((sum, end_m) => sum + nearest(on, end_m, ends_m[0] ?? 0), 0) / ends_m.length;
}

function stationPlaces(on: Chart, station: StationLayout): StationPlace[] {
  const groups: PlatformPlace[][] = [];
  for (const place of station.platforms.map((platform) => platformPlace(on, platform))) {
    const own_m = middleOf(on, [place]);
    const group = groups.find((each) => Math.abs(nearest(on, middleOf(on, each), own_m) - own_m) < SAME_STATION_M);
    if (group) group.push(place);
    else groups.push([place]);
  }
  return groups.map((platforms) => ({
    station,
    line_m: middleOf(on, platforms),
    lane: Math.max(...platforms.map(({ lane }) => lane)),
    platforms,
  }));
}

function spotOf(on: Chart, part: Keyed): Spot {
  if (part.kind === "crossing") return spotOn(on, part.track, part.position_m);
  return armOf(on, part.node, part.kind === "slip" ? part.first_track : part.toe_track, 0)[0] as Spot;
}

export function placesOf(on: Chart, line: Layout | null) {
  const stations = (line?.stations ?? []).flatMap((station) => stationPlaces(on, station));
  const corners = Object.values(on.corners).flat();
  const [places_m, lanes] = [corners.map((corner) => corner[1]), corners.map((corner) => corner[2])];
  const least = (values: number[]) => values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const most = (values: number[]) => values.reduce((a, b) => Math.max(a, b), values[0] ?? 0);
  // A loop is cut open just before its first station.
  const from_m = on.loop_m ? (stations[0]?.line_m ?? 0) - 500 : least(places_m);
  const nodes = [...on.tracks.values()].flatMap((track) => [track.from_node, track.to_node]).sort();
  return {
    stations,
    deadEnds: new Set(nodes.filter((node, index) => node !== nodes[index - 1] && node !== nodes[index + 1])),
    from_m,
    length_m: on.loop_m ?? most(places_m) - from_m,
    lanes: [least(lanes), most(lanes)] as const,
    tracks: [...on.tracks.values()].map((track) => ({ track, shape: stretchOf(on, track.slug, 0, track.length_m) })),
    balises: (line?.balises ?? []).map(({ slug, track, position_m }) => ({
      slug,
      spot: spotOn(on, track, position_m),
    })),
    keyed: keyedOf(line).map((part) => ({ part, spot: spotOf(on, part) })),
  };
}

export type Places = ReturnType<typeof placesOf>;

export const places = computed(() => placesOf(chart.value, layout.value));

// A train's name changes side so far before a platform.
const NAME_CLEARS_M = 350;

/** Whether a train's name goes below it, away from its platform; between stations, towards the middle. */
export function isNamedBelow([line_m, lane]: Spot): boolean {
  const sides = places.value.stations
    .filter((place) => Math.abs(nearest(chart.value, place.line_m, line_m) - line_m) < NAME_CLEARS_M)
    .flatMap(({ platforms }) => platforms.filter((each) => Math.abs(each.lane - lane) < 0.5))
    .map(({ outward }) => outward);
  const [top, bottom] = places.value.lanes;
  return sides.length ? !sides.includes(1) : lane < (top + bottom) / 2;
}
