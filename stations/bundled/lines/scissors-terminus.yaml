format: 1
slug: scissors-terminus
name: Scissors terminus (example)
name_ko: 시저스 종착역 (예제)
notes: >-
  An island platform between two dead-end tracks, behind a scissors crossover. Its diagonals cross at the diamond X1.
  The line is made up: every length, limit and time is assumed.
#   exit  ---[market-out]---22A-----21B---[2]---|
#                               X1
#   entry ---[market-in]----21A-----22B---[1]---|
tracks:
  - {slug: in, from_node: entry, to_node: at-21A, length_m: 1100}
  - {slug: in-throat, from_node: at-21A, to_node: at-22B, length_m: 130}
  - {slug: platform-1, from_node: at-22B, to_node: buffer-1, length_m: 290, speed_limit_kmh: 45, two_way: true, turn_back: true}
  - {slug: crossover-21, from_node: at-21A, to_node: at-21B, length_m: 130, speed_limit_kmh: 35}
  - {slug: crossover-22, from_node: at-22B, to_node: at-22A, length_m: 130, speed_limit_kmh: 35}
  - {slug: platform-2, from_node: at-21B, to_node: buffer-2, length_m: 290, speed_limit_kmh: 45, two_way: true, turn_back: true}
  - {slug: out-throat, from_node: at-21B, to_node: at-22A, length_m: 130}
  - {slug: out, from_node: at-22A, to_node: exit, length_m: 1100}
balises:
  - {slug: TG-21A, track: in, position_m: 1075}
  - {slug: TG-21B, track: platform-2, position_m: 25}
  - {slug: TG-22A, track: out, position_m: 25}
  - {slug: TG-22B, track: platform-1, position_m: 25}
points:
  - {slug: "21A", toe_track: in, normal_track: in-throat, reverse_track: crossover-21, tag: TG-21A, area_start_m: 20, area_end_m: 65}
  - {slug: "21B", toe_track: platform-2, normal_track: out-throat, reverse_track: crossover-21, tag: TG-21B, area_start_m: 20, area_end_m: 65}
  - {slug: "22A", toe_track: out, normal_track: out-throat, reverse_track: crossover-22, tag: TG-22A, area_start_m: 20, area_end_m: 65}
  - {slug: "22B", toe_track: platform-1, normal_track: in-throat, reverse_track: crossover-22, tag: TG-22B, area_start_m: 20, area_end_m: 65}
crossings:
  - {slug: X1, track: crossover-21, other_track: crossover-22}
stations:
  - slug: market
    name: Market
    name_ko: 시장
    platforms:
      - {slug: market-in, name: For Riverside, name_ko: 강나루 방면, track: in, stop_mark_m: 650}
      - {slug: market-out, name: For the city, name_ko: 도심 방면, track: out, stop_mark_m: 644.46}
  - slug: riverside
    name: Riverside
    name_ko: 강나루
    platforms:
      - {slug: riverside-1, name: Platform 1, name_ko: "1번 승강장", track: platform-1, stop_mark_m: 250, side: left}
      - {slug: riverside-2, name: Platform 2, name_ko: "2번 승강장", track: platform-2, stop_mark_m: 250}
services:
  - {slug: one, name: By platform 1, name_ko: 1번 승강장 회차, origin: entry, destination: exit, stops: [market-in, riverside-1, market-out], headway_s: 360}
  - {slug: two, name: By platform 2, name_ko: 2번 승강장 회차, origin: entry, destination: exit, stops: [market-in, riverside-2, market-out], headway_s: 360}
timetables:
  - slug: peak
    name: The morning peak
    name_ko: 아침 첨두
    trips:
      - {train: "301", service: one, enters: "08:00:00", departures: ["08:01:30", "08:04:00", "08:06:10"]}
      - {train: "302", service: two, enters: "08:03:30", departures: ["08:05:00", "08:08:00", "08:10:00"]}
      - {train: "303", service: one, enters: "08:06:00", departures: ["08:07:30", "08:10:00", "08:12:10"]}
      - {train: "304", service: two, enters: "08:09:30", departures: ["08:11:00", "08:14:00", "08:16:00"]}
      - {train: "305", service: one, enters: "08:12:00", departures: ["08:13:30", "08:16:00", "08:18:10"]}
