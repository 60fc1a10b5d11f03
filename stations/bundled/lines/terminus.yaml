format: 1
slug: terminus
name: Terminus (example)
name_ko: 종착역 (예제)
notes: Two dead-end platforms behind a pair of crossovers. Everything is assumed.
#   entry ---[park-in]---11A--------------12B---[1]---|
#                           \            /
#   exit  ---[park-out]------11B------12A-------[2]---|
tracks:
  - {slug: in, from_node: entry, to_node: at-11A, length_m: 1200}
  - {slug: in-throat, from_node: at-11A, to_node: at-12B, length_m: 220}
  - {slug: platform-1, from_node: at-12B, to_node: buffer-1, length_m: 290, speed_limit_kmh: 45, two_way: true, turn_back: true}
  - {slug: crossover-11, from_node: at-11A, to_node: at-11B, length_m: 90, speed_limit_kmh: 35}
  - {slug: crossover-12, from_node: at-12B, to_node: at-12A, length_m: 90, speed_limit_kmh: 35}
  - {slug: out-throat, from_node: at-11B, to_node: at-12A, length_m: 40, two_way: true}
  - {slug: platform-2, from_node: at-12A, to_node: buffer-2, length_m: 380, speed_limit_kmh: 45, two_way: true, turn_back: true}
  - {slug: out, from_node: at-11B, to_node: exit, length_m: 1290}
balises:
  - {slug: TG-11A, track: in, position_m: 1175}
  - {slug: TG-11B, track: out-throat, position_m: 20}
  - {slug: TG-12A, track: out-throat, position_m: 20}
  - {slug: TG-12B, track: platform-1, position_m: 25}
points:
  - {slug: "11A", toe_track: in, normal_track: in-throat, reverse_track: crossover-11, tag: TG-11A, area_start_m: 20, area_end_m: 65}
  - {slug: "11B", toe_track: out-throat, normal_track: out, reverse_track: crossover-11, tag: TG-11B, area_start_m: 15, area_end_m: 60}
  - {slug: "12A", toe_track: out-throat, normal_track: platform-2, reverse_track: crossover-12, tag: TG-12A, area_start_m: 15, area_end_m: 60}
  - {slug: "12B", toe_track: platform-1, normal_track: in-throat, reverse_track: crossover-12, tag: TG-12B, area_start_m: 20, area_end_m: 65}
routes:
  - slug: to-platform-1
    name: Into platform 1
    settings: [{points: 11A, lie: normal}]
  - slug: to-platform-2
    name: Into platform 2
    settings: [{points: 11A, lie: reverse}]
stations:
  - slug: park
    name: Park
    name_ko: 공원
    platforms:
      - {slug: park-in, name: For the terminus, name_ko: 종착역 방면, track: in, stop_mark_m: 700}
      - {slug: park-out, name: For the city, name_ko: 도심 방면, track: out, stop_mark_m: 784.46}
  - slug: terminus
    name: Terminus
    name_ko: 종착
    platforms:
      - {slug: terminus-1, name: Platform 1, name_ko: "1번 승강장", track: platform-1, stop_mark_m: 250}
      - {slug: terminus-2, name: Platform 2, name_ko: "2번 승강장", track: platform-2, stop_mark_m: 340}
services:
  - {slug: one, name: By platform 1, name_ko: 1번 승강장 회차, origin: entry, destination: exit, stops: [park-in, terminus-1, park-out], headway_s: 300}
  - {slug: two, name: By platform 2, name_ko: 2번 승강장 회차, origin: entry, destination: exit, stops: [park-in, terminus-2, park-out], headway_s: 300}
timetables:
  - slug: last-trains
    name: The last trains
    name_ko: 막차
    trips:
      - {train: "901", service: one, enters: "23:54:00", departures: ["23:55:30", "23:58:00", "24:00:15"]}
      - {train: "902", service: two, enters: "23:57:30", departures: ["23:59:00", "24:02:00", "24:04:10"]}
      - {train: "903", service: one, enters: "24:01:00", departures: ["24:02:30", "24:05:00", "24:07:15"]}
      - {train: "904", service: two, enters: "24:04:30", departures: ["24:06:00", "24:09:00", "24:11:10"]}
      - {train: "905", service: one, enters: "24:08:00", departures: ["24:09:30", "24:12:00", "24:14:15"]}
