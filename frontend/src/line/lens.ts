import { type Chart, nearest, type Spot } from "./chart";

export type Point = [x: number, y: number];

/** Shows a part of the schematic in a drawing. */
export interface Lens {
  perM: number;
  x: (line_m: number) => number;
  y: (lane: number) => number;
  /** Nothing, if the shape is out of sight. */
  points: (shape: Spot[]) => Point[];
  path: (shape: Spot[]) => string;
}

export function lensOn(on: Chart, from_m: number, span_m: number, width: number, y: Lens["y"]): Lens {
  const [perM, middle_m] = [width / span_m, from_m + span_m / 2];
  function points(shape: Spot[]): Point[] {
    // Round a turning loop, its ends are not its outermost places.
    let [first_m, last_m] = [shape[0]?.[0] ?? 0, shape[0]?.[0] ?? 0];
    for (const [line_m] of shape) [first_m, last_m] = [Math.min(first_m, line_m), Math.max(last_m, line_m)];
    const own_m = (first_m + last_m) / 2;
    const shown_m = nearest(on, own_m, middle_m);
    if (Math.abs(shown_m - middle_m) > (span_m + last_m - first_m) / 2) return [];
    return shape.map(([line_m, lane]) => [(line_m + shown_m - own_m - from_m) * perM, y(lane)]);
  }
  return {
    perM,
    x: (line_m) => (nearest(on, line_m, middle_m) - from_m) * perM,
    y,
    points,
    path: (shape) => pathOf(points(shape)),
  };
}

export const pathOf = (points: Point[]) =>
  points.map(([x, y], index) => `${index ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

/** Puts a mark at the end of a line, turned the way that the line runs. */
export function atEnd(points: Point[]): string {
  const [x, y] = points.at(-1) ?? [0, 0];
  const [backX, backY] = points.findLast((other) => Math.hypot(other[0] - x, other[1] - y) > 0.01) ?? [x - 1, y];
  return `translate(${x} ${y}) rotate(${(Math.atan2(y - backY, x - backX) * 180) / Math.PI})`;
}

/** Moves labels apart, each as little as will do. The places must be in order. */
export function spread(places: number[], pitch: number): number[] {
  const groups: { sum: number; count: number }[] = [];
  const edge = ({ sum, count }: (typeof groups)[number], side: number) => sum / count + (side * count * pitch) / 2;
  for (const place of places) {
    let group = { sum: place, count: 1 };
    for (let before = groups.at(-1); before && edge(before, 1) > edge(group, -1); before = groups.at(-1)) {
      group = { sum: before.sum + group.sum, count: before.count + group.count };
      groups.pop();
    }
    groups.push(group);
  }
  return groups.flatMap((group) =>
    Array.from({ length: group.count }, (_, index) => edge(group, -1) + (index + 0.5) * pitch),
  );
}
