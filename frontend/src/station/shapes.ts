import type { CarType } from "../types";

/** Each car's front and rear end, forward from car 1's first door. */
export function carBodies(car: CarType): { front_mm: number; rear_mm: number }[] {
  const ends = car.body_ends_mm;
  return ends.flatMap((front_mm, index) => (index % 2 ? [] : [{ front_mm, rear_mm: ends[index + 1] ?? front_mm }]));
}

/** A box between two x values that may come in either order. */
export const span = (a: number, b: number) => ({ x: Math.min(a, b), width: Math.abs(a - b) });

/** With the class `glide`, the browser moves the element smoothly from one frame's place to the next. */
export const shifted = (x: number) => ({ transform: `translateX(${x.toFixed(2)}px)` });
