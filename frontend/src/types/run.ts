/** Runs, their events, and what can be done to them. docs/api.md describes it. */

export type Status = "queued" | "running" | "paused" | "finished" | "failed" | "cancelled";
export type View = "line" | "station" | "train";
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
  | "track";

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
  needs: string[];
  takes: string[];
}

export interface Catalogue {
  actions: Record<string, Entry>;
  faults: Record<string, Entry>;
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
