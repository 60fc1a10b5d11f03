/** What a run's record is summed up as. docs/api.md describes it. */

import type { Action, RunEvent } from "./run";

export interface StopGroup {
  platform: string;
  car_type: string;
  tolerance_mm: number;
  errors_mm: number[];
}

export interface PlatformPeople {
  platform: string;
  alighted: number;
  boarded: number;
  left_behind: number;
}

export interface Direction {
  /** Null for the sections that no service rides. */
  service: string | null;
  sections: [from_station: string, to_station: string][];
}

export interface SectionCell {
  from_station: string;
  to_station: string;
  from_s: number;
  trains: number;
  people: number | null;
  load_percent: number | null;
  fullest_percent: number | null;
  traction_kwh: number | null;
  regenerated_kwh: number | null;
}

export interface Sections {
  from_s: number;
  to_s: number;
  step_s: number;
  directions: Direction[];
  cells: SectionCell[];
}

export interface Report {
  figures: Record<string, number | null>;
  stops: StopGroup[];
  /** Only with a demand. */
  people?: PlatformPeople[];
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
