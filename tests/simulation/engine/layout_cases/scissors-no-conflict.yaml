line:
  slug: case
  tracks:
  - {slug: in, from_node: entry, to_node: A, length_m: 900}
  - {slug: in-throat, from_node: A, to_node: B, length_m: 100}
  - {slug: p1, from_node: B, to_node: buf1, length_m: 290, two_way: true, turn_back: true, speed_limit_kmh: 45}
  - {slug: x1, from_node: A, to_node: D, length_m: 100, speed_limit_kmh: 35}
  - {slug: x2, from_node: B, to_node: C, length_m: 100, speed_limit_kmh: 35}
  - {slug: out-throat, from_node: D, to_node: C, length_m: 100}
  - {slug: p2, from_node: D, to_node: buf2, length_m: 290, two_way: true, turn_back: true, speed_limit_kmh: 45}
  - {slug: out, from_node: C, to_node: exit, length_m: 700}
  balises:
  - {slug: tag-A, track: in, position_m: 880}
  - {slug: tag-B, track: p1, position_m: 20}
  - {slug: tag-C, track: out, position_m: 20}
  - {slug: tag-D, track: p2, position_m: 20}
  - {slug: in-b0, track: in, position_m: 150}
  - {slug: in-b1, track: in, position_m: 450}
  - {slug: in-b2, track: in, position_m: 750}
  - {slug: out-b0, track: out, position_m: 175}
  - {slug: out-b1, track: out, position_m: 525}
  points:
  - {slug: A, toe_track: in, normal_track: in-throat, reverse_track: x1, tag: tag-A, area_start_m: 15, area_end_m: 60}
  - {slug: B, toe_track: p1, normal_track: in-throat, reverse_track: x2, tag: tag-B, area_start_m: 15, area_end_m: 60}
  - {slug: C, toe_track: out, normal_track: out-throat, reverse_track: x2, tag: tag-C, area_start_m: 15, area_end_m: 60}
  - {slug: D, toe_track: p2, normal_track: out-throat, reverse_track: x1, tag: tag-D, area_start_m: 15, area_end_m: 60}
  stations:
  - slug: end
    platforms:
    - {slug: end-1, track: p1, stop_mark_m: 250}
    - {slug: end-2, track: p2, stop_mark_m: 250}
  services:
  - slug: one
    origin: entry
    destination: exit
    stops: [end-1]
  - slug: two
    origin: entry
    destination: exit
    stops: [end-2]
duration_s: 400
trains:
- {id: '1', service: one, driving: driverless}
- {id: '2', service: two, depart_s: 105, driving: driverless}
