/** What does not change during a run. docs/api.md describes it. */

export type Side = "left" | "right";
export type Lie = "normal" | "reverse";

export interface Named {
  slug: string;
  name: string;
  name_ko: string;
}

export interface PlatformLayout extends Named {
  track: string;
  stop_mark_m: number;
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
  stop_marks: { cars: number; before_m: number }[];
  markers: { number: number; before_mm: number }[];
}

export interface StationLayout extends Named {
  platforms: PlatformLayout[];
}

export interface CarType extends Named {
  cars: number;
  people_per_car: number;
  crush_percent: number;
  mass_t: number | null;
  nose_mm: number;
  width_mm: number;
  door_width_mm: number;
  max_speed_kmh: number;
  service_brake_kmhps: number;
  door_positions_mm: number[];
  body_ends_mm: number[];
}

export interface Track {
  slug: string;
  from_node: string;
  to_node: string;
  length_m: number;
  speed_limit_kmh: number;
  two_way: boolean;
  turn_back: boolean;
}

export interface Balise {
  slug: string;
  track: string;
  position_m: number;
}

export interface PointsLayout {
  slug: string;
  node: string;
  toe_track: string;
  normal_track: string;
  reverse_track: string;
  /** How much of the toe track, and of each of the other two, the switching area covers. */
  toe_mm: number;
  leg_mm: number;
}

export interface SlipLayout {
  slug: string;
  node: string;
  first_track: string;
  first_onward_track: string;
  second_track: string;
  second_onward_track: string;
  double: boolean;
  leg_mm: number;
}

export interface CrossingLayout {
  slug: string;
  track: string;
  position_m: number;
  other_track: string;
  other_position_m: number;
  area_m: number;
}

/** What has an OC, and is held by a key. */
export type Keyed =
  (PointsLayout & { kind: "points" }) | (SlipLayout & { kind: "slip" }) | (CrossingLayout & { kind: "crossing" });

export type Corner = [track_m: number, line_m: number, lane: number];

export interface Layout extends Named {
  description: string;
  door_lamp_circuit: "legacy" | "improved";
  door_link: string;
  door_table: string;
  platform_protection: boolean;
  expected_hazards: string[];
  demand: string | null;
  start_time_s: number | null;
  signalling: { atp_margin_kmh: number };
  stations: StationLayout[];
  tracks: Track[];
  balises: Balise[];
  points: PointsLayout[];
  slips: SlipLayout[];
  crossings: CrossingLayout[];
  routes: Named[];
  services: Named[];
  schematic: { loop_m: number | null; tracks: Record<string, Corner[]> };
  car_types: Record<string, CarType>;
}

/** A line as the admin has it, as far as the scenario form needs it. */
export interface LineSpec
  extends Pick<
    Layout,
    keyof Named | "stations" | "tracks" | "balises" | "points" | "slips" | "crossings" | "routes" | "services"
  > {
  timetables: Named[];
  demands?: Named[];
  car_types: (Named & { cars: number; doors_per_side: number })[];
}
