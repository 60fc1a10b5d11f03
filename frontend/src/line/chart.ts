/** The line's schematic: where each thing lies along the line, in metres, and in which lane. */

import { computed } from "@preact/signals";
import { layout } from "../state/run";
import type { Corner, Layout, Leg, PlatformLayout, PointsLayout, Span, StationLayout, Track } from "../types";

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
function spotOn({ corners }: Chart, track: string, track_m: number): Spot {
  const all = corners[track] ?? [];
  const next = Math.max(1, all.findLastIndex(([at_m], index) => at_m < track_m && index < all.length - 1) + 1);
  const [[from_m, fromX, fromLane], [to_m, toX, toLane]] = [all[next - 1] ?? [0, 0, 0], all[next] ?? [1, 1, 0]];
  const share = (track_m - from_m) / (to_m - from_m || 1);
  return [fromX + (toX - fromX) * share, fromLane + (toLane - fromLane) * Math.max(0, Math.min(1, share))];
}

function stretchOf(on: Chart, track: string, from_m: number, to_m: number): Spot[] {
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

/** So much of one of the three tracks that meet at points, from their node outward. */
export function armOf(on: Chart, points: PointsLayout, slug: string, reach_m: number): Spot[] {
  const track = on.tracks.get(slug);
  const length_m = track?.length_m ?? 0;
  const shown_m = Math.min(reach_m, length_m);
  return track?.from_node === points.node
    ? stretchOf(on, slug, 0, shown_m)
    : stretchOf(on, slug, length_m, length_m - shown_m);
}

export function placesOf(on: Chart, line: Layout | null) {
  const stations = (line?.stations ?? [])
    .filter((station) => station.platforms.length > 0)
    .map((station): StationPlace => {
      const platforms = station.platforms.map((platform) => platformPlace(on, platform));
      const ends_m = platforms.flatMap(({ shape }) => shape.map(([line_m]) => line_m));
      const line_m = ends_m.reduce((sum, end_m) => sum + nearest(on, end_m, ends_m[0] ?? 0), 0) / ends_m.length;
      return { station, line_m, platforms };
    });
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
    lanesWithPlatformsAbove: new Set(
      stations.flatMap((s) => s.platforms.filter((p) => p.outward < 0).map((p) => p.lane)),
    ),
    lanes: [least(lanes), most(lanes)] as const,
    tracks: [...on.tracks.values()].map((track) => ({ track, shape: stretchOf(on, track.slug, 0, track.length_m) })),
    balises: (line?.balises ?? []).map(({ slug, track, position_m }) => ({
      slug,
      spot: spotOn(on, track, position_m),
    })),
    points: (line?.points ?? []).map((points) => ({ points, spot: armOf(on, points, points.toe_track, 0)[0] as Spot })),
  };
}

export type Places = ReturnType<typeof placesOf>;

export const places = computed(() => placesOf(chart.value, layout.value));
