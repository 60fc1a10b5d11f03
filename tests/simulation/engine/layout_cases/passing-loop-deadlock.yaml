line:
  slug: case
  tracks:
  - {slug: w-in, from_node: w0, to_node: j0, length_m: 600}
  - {slug: w-out, from_node: j0, to_node: w1, length_m: 600}
  - {slug: s0, from_node: j0, to_node: j1, length_m: 900, two_way: true}
  - {slug: e0, from_node: j1, to_node: j2, length_m: 400}
  - {slug: w0, from_node: j2, to_node: j1, length_m: 400}
  - {slug: s1, from_node: j2, to_node: j3, length_m: 900, two_way: true}
  - {slug: e-out, from_node: j3, to_node: x1, length_m: 600}
  - {slug: e-in, from_node: x0, to_node: j3, length_m: 600}
  balises:
  - {slug: tag-P0, track: s0, position_m: 20}
  - {slug: tag-P1, track: s0, position_m: 880}
  - {slug: tag-P2, track: s1, position_m: 20}
  - {slug: tag-P3, track: s1, position_m: 880}
  - {slug: w-in-b0, track: w-in, position_m: 150}
  - {slug: w-in-b1, track: w-in, position_m: 450}
  - {slug: w-out-b0, track: w-out, position_m: 150}
  - {slug: w-out-b1, track: w-out, position_m: 450}
  - {slug: s0-b0, track: s0, position_m: 150}
  - {slug: s0-b1, track: s0, position_m: 450}
  - {slug: s0-b2, track: s0, position_m: 750}
  - {slug: s1-b0, track: s1, position_m: 150}
  - {slug: s1-b1, track: s1, position_m: 450}
  - {slug: s1-b2, track: s1, position_m: 750}
  - {slug: e-out-b0, track: e-out, position_m: 150}
  - {slug: e-out-b1, track: e-out, position_m: 450}
  - {slug: e-in-b0, track: e-in, position_m: 150}
  - {slug: e-in-b1, track: e-in, position_m: 450}
  points:
  - {slug: P0, toe_track: s0, normal_track: w-in, reverse_track: w-out, tag: tag-P0, area_start_m: 15, area_end_m: 60}
  - {slug: P1, toe_track: s0, normal_track: e0, reverse_track: w0, tag: tag-P1, area_start_m: 15, area_end_m: 60}
  - {slug: P2, toe_track: s1, normal_track: e0, reverse_track: w0, tag: tag-P2, area_start_m: 15, area_end_m: 60}
  - {slug: P3, toe_track: s1, normal_track: e-out, reverse_track: e-in, tag: tag-P3, area_start_m: 15, area_end_m: 60}
  stations:
  - slug: st0
    platforms:
    - {slug: st0-e, track: e0, stop_mark_m: 350}
    - {slug: st0-w, track: w0, stop_mark_m: 350}
  services:
  - slug: east
    origin: w0
    destination: x1
    stops: [st0-e]
  - slug: west
    origin: x0
    destination: w1
    stops: [st0-w]
duration_s: 400
trains:
- {id: E, service: east, driving: driverless}
- {id: W, service: west, driving: driverless}
