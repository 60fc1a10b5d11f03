/** One moment of a run. docs/api.md describes it. */

import type { Lie, Side } from "./layout";
import type { RunEvent, Status } from "./run";

export type Verdict = "entry" | "short" | "good" | "over" | "unknown";

export interface Doors {
  open_percent: number[];
  isolated: number[];
  blocked: number[];
  /** In a shadow, those with no good sample. */
  unknown?: number[];
}

export interface BoardFace {
  verdict: Verdict | null;
  text: string | null;
  colour: "green" | "red" | null;
}

export type FrameCounts = Record<"accepted" | "corrupt" | "misaddressed" | "stale" | "replayed", number>;

export interface LinkFrame {
  hex: string;
  platform: number;
  train: number;
  t_s: number;
  flags: string[];
}

/** A stop mark, and the way that trains come to it. */
export interface Berth {
  /** In the direction of the platform's track. */
  forward: boolean;
  /** How far along that track it is past the main mark. */
  shift_mm: number;
}

export interface PlatformState {
  /** Absent for the main mark, in the track's direction. */
  berth?: Berth | null;
  train: string | null;
  verdict: Verdict | null;
  sensor_code: number;
  /** In a shadow, what the real TCU showed. */
  real_verdict?: Verdict | null;
  /** These five are a shadow's too, and absent from its older records. The first names signals with no good sample. */
  unknown?: string[];
  has_sensors?: boolean;
  each_psd?: boolean;
  in_position?: boolean | null;
  psd_command?: boolean | null;
  rear_sensor: boolean | null;
  suspects: string[];
  laser_range_mm: number | null;
  distance_mm: number | null;
  car_types: string[];
  car_type_by_radio: boolean;
  driver_board: BoardFace;
  conductor_board: BoardFace;
  psds: Doors;
  failed_units: string[];
  wcc: boolean;
  /** These two are absent from older records. */
  emergency_stop?: boolean;
  gap_occupied?: boolean;
  frames: FrameCounts;
}

export type Leg = [track: string, forward: boolean, start_mm: number];
export type BrakingCurve = [guaranteed_mps2: number, gain_mps: number, delay_s: number, gain_m: number];

export type Span = [track: string, low_mm: number, high_mm: number, forward: boolean];

export interface LastReport {
  t_s: number;
  /** From its rear to its front. */
  spans: Span[];
  /** The train is no longer there. */
  parted: boolean;
}

export interface Controls {
  notch: number;
  direction: "forward" | "back";
  side: Side | "off";
  button: "open" | "close" | null;
  no_power: string | null;
}

interface AnyTrain {
  service: string;
  car_type: string;
  position_mm: number;
  speed_mps: number;
  legs: Leg[];
  /** From the mark of its berth at each platform nearby, in its own direction. */
  errors_mm: Record<string, number>;
  /** Those that are not the main mark in the track's direction. */
  berths?: Record<string, Berth> | null;
  trip?: string | null;
  platform: string | null;
  backs_out: boolean;
  changed_ends: boolean;
  next_stop: string | null;
  stage: string;
  waits_for: string | null;
  /** These six, and the advised speed, are absent from older records. */
  late_s?: number;
  headway_s?: number | null;
  held?: boolean;
  controls?: Controls | null;
  restricted?: boolean;
  /** Null while it is fresh, and about right. */
  last_report?: LastReport | null;
  /** These three only with a demand. Car 1 is the one that led as the train entered the line. */
  on_board?: number;
  load_percent?: number;
  in_cars?: number[];
  emergency_brake: boolean;
  doors: Record<Side, Doors>;
  odometer: {
    valid: boolean;
    error_mm: number;
    low_mm: number;
    high_mm: number;
    speed_mps: number;
    skidding: boolean;
    isolated: Side[];
    curve_radius_m: number | null;
  };
  atp: {
    authority_mm: number | null;
    braking_mm: number;
    limit_mps: number;
    permitted_mps: number;
    advised_mps?: number;
    curve: BrakingCurve;
  };
}

export interface ManualTrain extends AnyTrain {
  driving: "manual";
  relays: Record<string, boolean>;
  psds_closed: boolean | null;
  lamp_lit: boolean;
}

export interface DriverlessTrain extends AnyTrain {
  driving: "driverless";
  by_hand: boolean;
  bypassed: boolean;
  psc_tries: number;
  signals: string[];
  frames: FrameCounts;
  sent: LinkFrame | null;
  received: LinkFrame | null;
}

export type TrainState = ManualTrain | DriverlessTrain;

export interface PointsState {
  /** A crossing has no position. */
  commanded: Lie | null;
  detected: Lie | null;
  throwing: boolean;
  holder: string | null;
  key: string | null;
  queue: string[];
  oc_down: boolean;
  forcing: boolean;
}

export interface Crowd {
  waiting: number;
  /** Of the density at which the platform is overcrowded. */
  percent: number;
  /** In the order of its PSDs. Empty while nobody waits. */
  queues: number[];
}

export interface ActiveFault {
  fault: string;
  target: string;
  value: number;
}

/** Before a run has begun, its frames hold no picture. */
export interface Frame {
  seq: number;
  /** It has only what has changed since the frame before. */
  partial?: boolean;
  /** Those since the frame before, unless they are many. */
  events?: RunEvent[];
  status: Status;
  speed: number | null;
  behind_s: number;
  alarm_version: number;
  t_s: number;
  event_count: number;
  platforms?: Record<string, PlatformState>;
  trains?: Record<string, TrainState>;
  points?: Record<string, PointsState>;
  /** By platform, and only with a demand. */
  crowds?: Record<string, Crowd>;
  faults?: ActiveFault[];
  /** Only in a shadow, whose train has no more than a field log tells. */
  field?: {
    platform: string;
    time: string | null;
    is_simulated: boolean;
    is_silent: boolean;
    late_rows: number;
    has_link?: boolean;
  };
  speed_limits_kmh?: Record<string, number>;
}

/** One train at one moment, with the platform that it is alongside. */
export interface Sample {
  t_s: number;
  train: TrainState;
  platform: PlatformState | null;
}
