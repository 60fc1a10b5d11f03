line:
  slug: case
  tracks:
  - {slug: t0, from_node: n0, to_node: n1, length_m: 1000}
  - {slug: t1, from_node: n1, to_node: n2, length_m: 1000}
  - {slug: t2, from_node: n2, to_node: n3, length_m: 1000}
  - {slug: t3, from_node: n3, to_node: n0, length_m: 1000}
  stations:
  - slug: s0
    platforms:
    - {slug: s0, track: t0, stop_mark_m: 980}
  - slug: s1
    platforms:
    - {slug: s1, track: t1, stop_mark_m: 980}
  - slug: s2
    platforms:
    - {slug: s2, track: t2, stop_mark_m: 980}
  - slug: s3
    platforms:
    - {slug: s3, track: t3, stop_mark_m: 980}
  services:
  - slug: loop
    origin: n0
    destination: n0
    stops: [s0, s1, s2, s3]
duration_s: 900
fleet:
- {service: loop, count: 4, driving: driverless}
actions:
- {at_s: 60, do: add_train, target: extra, service: loop}
