format: 1
slug: single-track
name: Single track (example)
name_ko: 단선 (예제)
notes: >-
  Trains cross in the loops at Mill and Lake, and one platform at Orchard serves both directions. They come from the
  depot beyond Harbour and go back to it. The line is made up: every length, gradient, limit and time is assumed.
#   |--depot-2--.                  .--[up]---.                .--[up]---.     |--siding--.
#   |--depot-1--11--[Harbour]-----21--[down]--22--[Orchard]--31--[down]--32---------------41--[Hill]--|
tracks:
  - {slug: depot-1, from_node: depot-buffer-1, to_node: at-11, length_m: 340, speed_limit_kmh: 25, two_way: true, turn_back: true}
  - {slug: depot-2, from_node: depot-buffer-2, to_node: at-11, length_m: 340, speed_limit_kmh: 25, two_way: true, turn_back: true}
  - {slug: harbour, from_node: at-11, to_node: harbour-end, length_m: 350, speed_limit_kmh: 45, two_way: true, turn_back: true}
  - {slug: harbour-mill, from_node: harbour-end, to_node: at-21, length_m: 500, two_way: true}
  - {slug: mill-down, from_node: at-21, to_node: at-22, length_m: 420, speed_limit_kmh: 60}
  - {slug: mill-up, from_node: at-22, to_node: at-21, length_m: 420, speed_limit_kmh: 45}
  - {slug: mill-lake, from_node: at-22, to_node: at-31, length_m: 1300, two_way: true}
  - {slug: lake-down, from_node: at-31, to_node: at-32, length_m: 420, speed_limit_kmh: 60}
  - {slug: lake-up, from_node: at-32, to_node: at-31, length_m: 420, speed_limit_kmh: 45}
  - {slug: lake-hill, from_node: at-32, to_node: at-41, length_m: 600, gradient_permille: 12, two_way: true}
  - {slug: hill-siding, from_node: siding-buffer, to_node: at-41, length_m: 340, speed_limit_kmh: 25, two_way: true, turn_back: true}
  - {slug: hill, from_node: at-41, to_node: hill-buffer, length_m: 310, speed_limit_kmh: 45, two_way: true, turn_back: true}
balises:
  - {slug: TG-11, track: harbour, position_m: 25}
  - {slug: TG-21, track: harbour-mill, position_m: 475}
  - {slug: TG-22, track: mill-lake, position_m: 25}
  - {slug: TG-31, track: mill-lake, position_m: 1275}
  - {slug: TG-32, track: lake-hill, position_m: 25}
  - {slug: TG-41, track: hill, position_m: 25}
points:
  - {slug: "11", toe_track: harbour, normal_track: depot-1, reverse_track: depot-2, tag: TG-11, area_start_m: 20, area_end_m: 65}
  - {slug: "21", toe_track: harbour-mill, normal_track: mill-down, reverse_track: mill-up, tag: TG-21, area_start_m: 20, area_end_m: 65}
  - {slug: "22", toe_track: mill-lake, normal_track: mill-down, reverse_track: mill-up, tag: TG-22, area_start_m: 20, area_end_m: 65}
  - {slug: "31", toe_track: mill-lake, normal_track: lake-down, reverse_track: lake-up, tag: TG-31, area_start_m: 20, area_end_m: 65}
  - {slug: "32", toe_track: lake-hill, normal_track: lake-down, reverse_track: lake-up, tag: TG-32, area_start_m: 20, area_end_m: 65}
  - {slug: "41", toe_track: hill, normal_track: lake-hill, reverse_track: hill-siding, tag: TG-41, area_start_m: 20, area_end_m: 65}
stations:
  - slug: harbour
    name: Harbour
    name_ko: 항구
    platforms:
      - {slug: harbour-1, name: Both, name_ko: 상하행, track: harbour, stop_mark_m: 275}
  - slug: mill
    name: Mill
    name_ko: 물레방아
    platforms:
      - {slug: mill-1, name: Down, name_ko: 하행, track: mill-down, stop_mark_m: 307.23}
      - {slug: mill-2, name: Up, name_ko: 상행, track: mill-up, stop_mark_m: 307.23}
  - slug: orchard
    name: Orchard
    name_ko: 과수원
    platforms:
      - {slug: orchard-1, name: Both, name_ko: 상하행, track: mill-lake, stop_mark_m: 747.23, dwell_s: 20}
  - slug: lake
    name: Lake
    name_ko: 호수
    platforms:
      - {slug: lake-1, name: Down, name_ko: 하행, track: lake-down, stop_mark_m: 307.23}
      - {slug: lake-2, name: Up, name_ko: 상행, track: lake-up, stop_mark_m: 307.23}
  - slug: hill
    name: Hill
    name_ko: 언덕
    platforms:
      - {slug: hill-1, name: Both, name_ko: 상하행, track: hill, stop_mark_m: 270}
services:
  - {slug: down, name: For Hill, name_ko: 언덕 방면, origin: depot-buffer-1, destination: siding-buffer, stops: [harbour-1, mill-1, orchard-1, lake-1, hill-1], headway_s: 480}
  - {slug: up, name: For Harbour, name_ko: 항구 방면, origin: siding-buffer, destination: depot-buffer-2, stops: [hill-1, lake-2, orchard-1, mill-2, harbour-1], headway_s: 480}
timetables:
  - slug: morning
    name: The first hour
    name_ko: 첫 한 시간
    trips:
      - {train: A, number: "101", service: down, departures: ["06:02", "06:04", "06:06", "06:08", "06:10"]}
      - {train: B, number: "103", service: down, departures: ["06:10", "06:12", "06:14", "06:16", "06:18"]}
      - {train: A, number: "102", service: up, departures: ["06:13", "06:16", "06:18", "06:20", "06:23"]}
      - {train: C, number: "105", service: down, departures: ["06:18", "06:20", "06:22", "06:24", "06:26"]}
      - {train: B, number: "104", service: up, departures: ["06:21", "06:24", "06:26", "06:28", "06:31"]}
      - {train: A, number: "107", service: down, departures: ["06:26", "06:28", "06:30", "06:32", "06:34"]}
      - {train: C, number: "106", service: up, departures: ["06:29", "06:32", "06:34", "06:36", "06:39"]}
      - {train: B, number: "109", service: down, departures: ["06:34", "06:36", "06:38", "06:40", "06:42"]}
      - {train: A, number: "108", service: up, departures: ["06:37", "06:40", "06:42", "06:44", "06:47"]}
      - {train: B, number: "110", service: up, departures: ["06:45", "06:48", "06:50", "06:52", "06:55"]}
