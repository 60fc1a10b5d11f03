/** A train's or a car's load, in the same shades wherever it is shown. */

import { grouped } from "../format";
import { t } from "../language";
import type { Fact } from "../shell/Panel";
import { layout } from "../state/run";
import type { CarType, TrainState } from "../types";

/** The loads at which the shade darkens. */
export const SHADES_PERCENT = [50, 100, 130, 160];
// So near its crush load, people begin to be left behind.
const FULL_SHARE = 0.97;

export const shadeOf = (value: number, bounds = SHADES_PERCENT) =>
  `shade-${bounds.filter((bound) => Math.round(value) >= bound).length}`;

export interface Load {
  percent: number;
  isFull: boolean;
}

const loadIn = (car: CarType, percent: number): Load => ({
  percent: Math.round(percent),
  isFull: percent >= car.crush_percent * FULL_SHARE,
});

/** Nothing, with no demand. */
export function loadOf({ load_percent, car_type }: TrainState): Load | undefined {
  const car = layout.value?.car_types[car_type];
  return car && load_percent !== undefined ? loadIn(car, load_percent) : undefined;
}

/** Car 1 first. */
export const carLoads = (train: TrainState, car: CarType) =>
  (train.in_cars ?? []).map((people) => ({ people, ...loadIn(car, (100 * people) / car.people_per_car) }));

export const classOf = ({ percent, isFull }: Load) => (isFull ? "full" : shadeOf(percent));

export const loadInWords = ({ percent, isFull }: Load) =>
  isFull ? t("full, {percent}%", { percent }) : t("load {percent}%", { percent });

export function loadFacts(train: TrainState): Fact[] {
  const load = loadOf(train);
  if (!load) return [];
  const text = t("{n} people, {percent}%", { n: grouped(train.on_board ?? 0), percent: load.percent });
  return [[t("On board"), load.isFull ? <mark key="full">▲ {text}</mark> : text]];
}

export const CHIP = { width: 40, height: 17 };

/** About its middle. */
export function LoadChip({ percent, isFull, x, y = 0 }: Load & { x: number; y?: number }) {
  return (
    <g class={`load-chip ${classOf({ percent, isFull })}`} transform={`translate(${x} ${y})`} data-load={percent}>
      <rect x={-CHIP.width / 2} y={-CHIP.height / 2} {...CHIP} />
      <text class="middle" y={4.5}>
        {isFull ? `▲${percent}` : `${percent}%`}
      </text>
    </g>
  );
}
