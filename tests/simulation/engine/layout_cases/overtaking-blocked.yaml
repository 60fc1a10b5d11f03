line:
  slug: case
  tracks:
  - {slug: t0, from_node: a, to_node: J, length_m: 800}
  - {slug: main, from_node: J, to_node: m, length_m: 225}
  - {slug: main2, from_node: m, to_node: K, length_m: 225}
  - {slug: loop, from_node: J, to_node: l, length_m: 400, speed_limit_kmh: 45}
  - {slug: loop2, from_node: l, to_node: K, length_m: 55, speed_limit_kmh: 45}
  - {slug: t1, from_node: K, to_node: b, length_m: 1200}
  balises:
  - {slug: tag-J1, track: t0, position_m: 780}
  - {slug: tag-K1, track: t1, position_m: 20}
  - {slug: t0-b0, track: t0, position_m: 133}
  - {slug: t0-b1, track: t0, position_m: 400}
  - {slug: t0-b2, track: t0, position_m: 667}
  - {slug: t1-b0, track: t1, position_m: 150}
  - {slug: t1-b1, track: t1, position_m: 450}
  - {slug: t1-b2, track: t1, position_m: 750}
  - {slug: t1-b3, track: t1, position_m: 1050}
  points:
  - {slug: J1, toe_track: t0, normal_track: main, reverse_track: loop, tag: tag-J1, area_start_m: 15, area_end_m: 60}
  - {slug: K1, toe_track: t1, normal_track: main2, reverse_track: loop2, tag: tag-K1, area_start_m: 15, area_end_m: 60}
  stations:
  - slug: x
    platforms:
    - {slug: x-loop, track: loop, stop_mark_m: 399}
  - slug: y
    platforms:
    - {slug: y, track: t1, stop_mark_m: 800}
  services:
  - slug: local
    origin: a
    destination: b
    stops: [x-loop, y]
  - slug: fast
    origin: a
    destination: b
    stops: [y]
  timetables:
  - slug: t
    trips:
    - train: L
      service: local
      enters: 08:00
      departures: [08:04, 08:06]
    - train: X
      service: fast
      enters: 08:01
      departures: [08:04]
duration_s: 600
timetable: t
