export type Stroke = "opening" | "closing";
export type Measure = Stroke | "reopenings";

export interface StrokeFigures {
  start: "command" | "own_switch" | "train_doors" | "first_door";
  is_slowing: boolean;
  baseline_s: number | null;
  recent_s: number | null;
  change_s: number | null;
}

/** A door, or all of a platform's together. */
export interface Judged extends Record<Stroke, StrokeFigures> {
  finding: "slowing" | "reopening" | null;
  reopenings: {
    is_reopening: boolean;
    calls: number;
    reopened: number;
    percent: number | null;
    neighbours_percent: number | null;
  };
  trend_of: Measure;
  trend: (number | null)[];
}

export interface Door extends Judged {
  door: number;
  name: string;
}

export interface Ranked extends Judged {
  line: string;
  platform: string;
  name: string;
  name_ko: string;
  is_simulated: boolean;
  calls: number;
  first_day: string;
  last_day: string;
  doors_found: number;
  doors: Door[];
}

export interface Repair {
  id: number;
  door: number | null;
  name: string | null;
  day: string;
  note: string;
  by: string;
}

export interface KeptLog {
  id: number;
  name: string;
  has_dates: boolean;
  first_day: string;
  last_day: string;
  calls: number;
  repeated_calls: number;
}

export interface PlatformHealth extends Ranked {
  stops: { car_type: string | null; calls: number; mean_mm: number; sd_mm: number | null }[];
  disagreements: { kind: string; sensor: string | null; count: number; last_day: string }[];
  repairs: Repair[];
  logs: KeptLog[];
  warnings: string[];
}

interface StrokeOfDay {
  time_s: number | null;
  baseline_s: number | null;
  neighbours_s: [number, number] | null;
}

export interface Day extends Record<Stroke, StrokeOfDay> {
  day: string;
  part: number | null;
  calls: number;
  reopened_percent: number | null;
  neighbours_reopened_percent: number | null;
}
