format: 1
slug: junction
name: Junction (example)
name_ko: 분기역 (예제)
notes: >-
  Built round the interlocking paper's example route: 21B normal, 23 reverse, 25 normal. All lengths and limits are
  assumed.
#   a ----21B----23--------------[b]----
#        /         \
#   b ---           25-----------[a]----
#                     \----------[c]----
tracks:
  - {slug: a-approach, from_node: a-start, to_node: at-21B, length_m: 700}
  - {slug: b-approach, from_node: b-start, to_node: at-21B, length_m: 700, speed_limit_kmh: 60}
  - {slug: link, from_node: at-21B, to_node: at-23, length_m: 100}
  - {slug: b-platform, from_node: at-23, to_node: b-end, length_m: 1100}
  - {slug: branch, from_node: at-23, to_node: at-25, length_m: 100, speed_limit_kmh: 60}
  - {slug: a-platform, from_node: at-25, to_node: a-end, length_m: 1000}
  - {slug: c-platform, from_node: at-25, to_node: c-end, length_m: 1000, speed_limit_kmh: 45}
balises:
  - {slug: TG-21B, track: link, position_m: 25}
  - {slug: TG-23, track: link, position_m: 75}
  - {slug: TG-25, track: branch, position_m: 75}
points:
  - {slug: "21B", toe_track: link, normal_track: a-approach, reverse_track: b-approach, tag: TG-21B, area_start_m: 20, area_end_m: 65}
  - {slug: "23", toe_track: link, normal_track: b-platform, reverse_track: branch, tag: TG-23, area_start_m: 20, area_end_m: 65}
  - {slug: "25", toe_track: branch, normal_track: a-platform, reverse_track: c-platform, tag: TG-25, area_start_m: 20, area_end_m: 65}
stations:
  - slug: junction
    name: Junction
    name_ko: 분기
    platforms:
      - {slug: junction-a, name: Platform A, name_ko: A 승강장, track: a-platform, stop_mark_m: 500}
      - {slug: junction-b, name: Platform B, name_ko: B 승강장, track: b-platform, stop_mark_m: 600}
      - {slug: junction-c, name: Platform C, name_ko: C 승강장, track: c-platform, stop_mark_m: 500}
services:
  - {slug: a, name: Service A, name_ko: A 계통, origin: a-start, destination: a-end, stops: [junction-a]}
  - {slug: b, name: Service B, name_ko: B 계통, origin: b-start, destination: b-end, stops: [junction-b]}
  - {slug: c, name: Service C, name_ko: C 계통, origin: a-start, destination: c-end, stops: [junction-c]}
