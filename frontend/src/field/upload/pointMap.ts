/** A point map while it is being built from a log's preview. */

import type { Problem } from "../../api";

export interface Use {
  signal: string;
  invert: boolean;
  bit: number | null;
}

/** A heading, or a tag. */
export interface Name {
  name: string;
  samples: string[];
  uses: Use[];
  guess: Use | null;
}

interface Point {
  column?: string;
  tag?: string;
  invert?: boolean;
  bit?: number;
}

export interface PointMap {
  signals: Record<string, Point>;
  columns?: Record<string, string>;
}

export interface Preview {
  has_tags: boolean;
  headings: string[];
  columns: Record<string, string>;
  names: Name[];
  signals: string[];
  door_names: Record<string, string>;
  lacking: string[];
  remembered_map: PointMap | null;
  uses_remembered_map: boolean;
  problems: Problem[];
  date_orders: string[];
  rows: number;
  first_time: string | null;
  last_time: string | null;
  warnings: string[];
}

export type Entry = [name: string, use: Use];

const BITS_PER_WORD = 16;
const nameIn = (point: Point) => point.column ?? point.tag;

export function psdOf(signal: string): { number: number; end: string } | null {
  const [, number, end] = /^psd_(\d+)_(\w+)$/.exec(signal) ?? [];
  return end ? { number: Number(number), end } : null;
}

/** What the first change builds on: the remembered map, but for what the log's own names have overruled. */
export function startingMap({ remembered_map: saved, uses_remembered_map, names }: Preview): PointMap {
  if (!saved || !uses_remembered_map) return { signals: {} };
  const holds = ([signal, point]: [string, Point]) =>
    names
      .find(({ name }) => name === nameIn(point))
      ?.uses.some((use) => use.signal === signal && use.invert === Boolean(point.invert)) ?? true;
  return { ...saved, signals: Object.fromEntries(Object.entries(saved.signals).filter(holds)) };
}

/** By the map as it now stands, which the preview may not have seen yet. */
export function usesOf({ name, uses }: Name, map: PointMap | null): Use[] {
  const mapped = Object.entries(map?.signals ?? {})
    .filter(([, point]) => nameIn(point) === name)
    .map(([signal, { invert, bit }]) => ({ signal, invert: Boolean(invert), bit: bit ?? null }));
  return mapped.length > 0 ? mapped : uses;
}

export function withEntries(map: PointMap, preview: Preview, entries: Entry[], without = ""): PointMap {
  const { [without]: _, ...signals } = map.signals;
  for (const [name, { signal, invert, bit }] of entries) {
    signals[signal] = { [preview.has_tags ? "tag" : "column"]: name, ...(invert && { invert }), bit: bit ?? undefined };
  }
  return { ...map, signals };
}

/** Where two names have one guess they are of different platforms, and only the user can choose. */
export function guessesAmong(names: Name[], preview: Preview, map: PointMap | null): Entry[] {
  const taken = takenSignals(preview, map);
  const open = names.flatMap((each): Entry[] =>
    each.guess && !taken.has(each.guess.signal) && usesOf(each, map).length === 0 ? [[each.name, each.guess]] : [],
  );
  const claims = new Map<string, number>();
  for (const [, { signal }] of open) claims.set(signal, (claims.get(signal) ?? 0) + 1);
  return open.filter(([, { signal }]) => claims.get(signal) === 1);
}

/** The further PSDs that follow from one: by the numbers in the names, or bit by bit through the words. */
export function continued([name, use]: Entry, preview: Preview, map: PointMap | null): Entry[] {
  const psd = psdOf(use.signal);
  if (!psd) return [];
  const taken = takenSignals(preview, map);
  const entry = (other: string, number: number, bit: number | null): Entry[] => {
    const signal = `psd_${number}_${psd.end}`;
    return preview.signals.includes(signal) && !taken.has(signal) ? [[other, { ...use, signal, bit }]] : [];
  };
  const free = preview.names.filter((each) => each.name === name || usesOf(each, map).length === 0);
  const ways = numberings(name, psd.number, free, preview.door_names).map((steps) =>
    steps.flatMap(([other, step]) => {
      const first = use.bit;
      if (first === null) return entry(other, psd.number + step, null);
      const bits = Array.from({ length: BITS_PER_WORD }, (_, bit) => bit).filter(
        (bit) => step * BITS_PER_WORD + bit > first,
      );
      return bits.flatMap((bit) => entry(other, psd.number + step * BITS_PER_WORD + bit - first, bit));
    }),
  );
  return ways.reduce((best, way) => (way.length > best.length ? way : best), []);
}

function takenSignals(preview: Preview, map: PointMap | null): Set<string> {
  return new Set(preview.names.flatMap((each) => usesOf(each, map)).map(({ signal }) => signal));
}

/** Each way to count names like this one, with how far on each of them is: by one number, or by car and door. */
function numberings(name: string, number: number, names: Name[], doors: Record<string, string>) {
  const partsOf = (text: string) => text.split(/(\d+)/);
  const own = partsOf(name);
  const byDoor = new Map(Object.entries(doors).map(([psd, door]) => [door, Number(psd) - number]));
  const doorAt = (parts: string[], at: number) => `${Number(parts[at])}-${Number(parts[at + 2])}`;
  const varying = (places: number[], stepOf: (parts: string[]) => number | undefined) =>
    names.flatMap(({ name: other }): [string, number][] => {
      const parts = partsOf(other);
      const isAlike = parts.length === own.length && parts.every((part, at) => places.includes(at) || part === own[at]);
      const step = isAlike ? stepOf(parts) : undefined;
      return step === undefined ? [] : [[other, step]];
    });
  const places = [...own.keys()].filter((at) => at % 2).toReversed();
  return [
    varying([], () => 0),
    ...places.map((at) => varying([at], (parts) => Number(parts[at]) - Number(own[at]))),
    ...places
      .filter((at) => byDoor.get(doorAt(own, at)) === 0)
      .map((at) => varying([at, at + 2], (parts) => byDoor.get(doorAt(parts, at)))),
  ];
}
