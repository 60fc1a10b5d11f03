/** What a run's record is summed up as. docs/api.md describes it. */

import type { Action, RunEvent } from "./run";

export interface StopGroup {
  platform: string;
  car_type: string;
  tolerance_mm: number;
  errors_mm: number[];
}

export interface Report {
  figures: Record<string, number | null>;
  stops: StopGroup[];
}

export type PathPoint = [t_s: number, line_m: number];

export interface TrainPath {
  train: string;
  service: string;
  actual: PathPoint[];
  planned: PathPoint[];
  /** The indexes of the points where the train enters the line again. */
  breaks: { actual: number[]; planned: number[] };
}

export interface Comparison {
  settings: { field: string; values: [unknown, unknown] }[];
  actions: [Action[], Action[]];
  first_events: [RunEvent | null, RunEvent | null] | null;
}
