/** What the server sends. docs/api.md describes it. */

export type Verdict = "entry" | "short" | "good" | "over" | "unknown";
export type Status = "queued" | "running" | "paused" | "finished" | "failed" | "cancelled";
export type Side = "left" | "right";
export type DeviceKind = "platform" | "sensor" | "psd" | "board" | "train" | "train_door" | "relay";

export interface Named {
  slug: string;
  name: string;
  name_ko: string;
}

export interface PlatformLayout extends Named {
  side: Side;
  start_mm: number;
  end_mm: number;
  tolerance_mm: number;
  stop_detection: string;
  front_group_mm: number;
  middle_group_mm: number;
  deciding_bits: [number, number];
  sensors: { name: string; position_mm: number; offset_mm: number }[];
  laser: { position_mm: number; first_mm: number; last_mm: number; sweep_mm: number } | null;
  psds: { number: number; position_mm: number; width_mm: number }[];
}

export interface StationLayout extends Named {
  platforms: PlatformLayout[];
}

export interface CarType extends Named {
  nose_mm: number;
  width_mm: number;
  door_width_mm: number;
  door_positions_mm: number[];
  body_ends_mm: number[];
}

export interface Layout extends Named {
  description: string;
  door_lamp_circuit: "legacy" | "improved";
  expected_hazards: string[];
  stations: StationLayout[];
  services: Record<string, Named & { length_mm: number; marks_mm: Record<string, number> }>;
  car_types: Record<string, CarType>;
}

export interface Doors {
  open_percent: number[];
  isolated: number[];
  blocked: number[];
}

export interface BoardFace {
  verdict: Verdict | null;
  text: string | null;
  colour: "green" | "red" | null;
}

export interface PlatformState {
  train: string | null;
  verdict: Verdict | null;
  sensor_code: number;
  rear_sensor: boolean;
  suspects: string[];
  laser_range_mm: number | null;
  distance_mm: number | null;
  car_types: string[];
  car_type_by_radio: boolean;
  driver_board: BoardFace;
  conductor_board: BoardFace;
  psds: Doors;
  failed_units: string[];
}

export interface TrainState {
  service: string;
  car_type: string;
  position_mm: number;
  speed_mps: number;
  emergency_brake: boolean;
  stage: string;
  platform: string | null;
  doors: Record<Side, Doors>;
  relays: Record<string, boolean>;
  psds_closed: boolean | null;
  lamp_lit: boolean;
}

export interface ActiveFault {
  fault: string;
  target: string;
  value: number;
}

/** Before a run has begun, its frames hold no picture. */
export interface Frame {
  seq: number;
  status: Status;
  speed: number | null;
  behind_s: number;
  t_s: number;
  event_count: number;
  platforms?: Record<string, PlatformState>;
  trains?: Record<string, TrainState>;
  faults?: ActiveFault[];
}

export interface RunEvent {
  seq: number;
  t_s: number;
  level: "info" | "alarm" | "hazard";
  kind: string;
  subject: string;
  message: string;
}

export interface Run {
  id: string;
  name: string;
  line: string;
  status: Status;
  sim_s: number;
  duration_s: number | null;
  speed: number | null;
  passed: boolean | null;
  is_demo: boolean;
  created_by: string | null;
  created_at: string;
  error: string | null;
}

export interface Entry {
  label: string;
  effect: string;
  devices: DeviceKind[];
  parameter: string | null;
  default: number;
}

export interface Catalogue {
  actions: Record<string, Entry>;
  faults: Record<string, Entry>;
}

export interface Example {
  slug: string;
  topic: string;
  scenario: { name: string; description: string };
}

export interface User {
  username: string;
  role: "viewer" | "operator" | "engineer";
}
