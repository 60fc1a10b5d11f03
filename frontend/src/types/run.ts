/** Runs, their events, and what can be done to them. docs/api.md describes it. */

export type Status = "queued" | "running" | "paused" | "finished" | "failed" | "cancelled";
export type View = "overview" | "line" | "station" | "train" | "cab" | "alarms" | "charts" | "compare" | "calls";
export type DeviceKind =
  | "platform"
  | "sensor"
  | "psd"
  | "board"
  | "train"
  | "manual_train"
  | "driverless_train"
  | "train_door"
  | "relay"
  | "tachometer"
  | "balise"
  | "points"
  | "crossing"
  | "track"
  | "base_station";

export interface RunEvent {
  seq: number;
  t_s: number;
  level: "trace" | "info" | "alarm" | "hazard";
  kind: string;
  subject: string;
  message: string;
  /** Each kind has details of its own. */
  [detail: string]: string | number | null;
}

/** Why a change of the engine has touched a run or a study, and where to post to start it anew. */
export interface Afresh {
  reason: string;
  url: string;
}

export type PassengerTotals = Record<
  | "entered"
  | "arrived"
  | "stranded"
  | "waiting"
  | "on_board"
  | "unserved"
  | "boardings"
  | "left_behind"
  | "carried_on"
  | "waiting_minutes"
  | "riding_minutes",
  number
>;

export interface Run {
  id: string;
  name: string;
  line: string;
  status: Status;
  queued_reason: string | null;
  sim_s: number;
  duration_s: number | null;
  speed: number | null;
  passed: boolean | null;
  is_demo: boolean;
  is_shadow: boolean;
  created_by: string | null;
  created_at: string;
  error: string | null;
  afresh: Afresh | null;
  parent_id: string | null;
  branched_s: number | null;
  /** Only of one run that has ended. */
  result?: {
    warnings?: string[];
    not_entered?: { id: string; reason: string }[];
    passengers?: PassengerTotals | null;
  } | null;
}

export interface Action {
  do: string;
  target: string;
  /** Each action has fields of its own. */
  [field: string]: string | number;
}

export interface Order {
  do: string;
  target: string;
  /** In simulated seconds after the first order. */
  after_s: number;
}

export interface Remedy {
  label: string;
  orders: Order[];
}

export interface FollowUp {
  action: Action;
  due_s: number | null;
}

export type Priority = "critical" | "high" | "medium" | "low";

export interface Alarm {
  /** These two only on the wall, which has the alarms of many runs. */
  run_id?: string;
  time?: string;
  id: number;
  kind: string;
  subject: string;
  priority: Priority;
  state: "unacknowledged" | "acknowledged" | "cleared_unacknowledged" | "shelved" | "normal";
  title: string;
  cause: string;
  remedy: string;
  remedies: Remedy[];
  count: number;
  first_s: number;
  last_s: number;
  cleared_s: number | null;
  raised_at: string;
  acknowledged_by: string | null;
  acknowledged_at: string | null;
  shelved_by: string | null;
  shelved_until: string | null;
  shelved_for: string | null;
}

export interface AuditEntry {
  id: number;
  at: string;
  user: string;
  deed: string;
  run_id: string | null;
  run_name: string;
  sim_s: number;
  details: Record<string, string | number>;
}

export interface Entry {
  label: string;
  effect: string;
  devices: DeviceKind[];
  parameter: string | null;
  default: number;
  needs: string[];
  takes: string[];
  /** These two only of an action. */
  by_radio?: boolean;
  is_override?: boolean;
}

export interface Catalogue {
  actions: Record<string, Entry>;
  faults: Record<string, Entry>;
  alarms: Record<string, { title: string }>;
  hazards: Record<string, string>;
  deeds: Record<string, string>;
}

export interface Example {
  slug: string;
  topic: string;
  view: View | null;
  scenario: { name: string; description: string };
}

export interface User {
  username: string;
  role: "viewer" | "operator" | "engineer";
}

export interface FieldCall {
  train: string;
  t_s: number;
  time: string;
  verdict: string;
  real_verdict: string | null;
  error_mm: number | null;
  car_type: string | null;
  psd_opened_s: number | null;
  psd_closed_s: number | null;
  train_doors_opened_s: number | null;
  train_doors_closed_s: number | null;
  is_partial: boolean;
  resolution_s: number | null;
}

export interface Unchecked {
  check: string;
  reason: string;
  calls: number;
}

export interface ShadowResult {
  resolution_s: number | null;
  unchecked: Unchecked[];
  rows: number;
  late_rows: number;
  repeated_rows: number;
  trains_without_a_call: number;
  calls: FieldCall[];
}
