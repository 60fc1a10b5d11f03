line:
  slug: case
  tracks:
  - {slug: t0, from_node: a, to_node: b, length_m: 900}
  - {slug: t1, from_node: b, to_node: c, length_m: 300}
  - {slug: t2, from_node: c, to_node: d, length_m: 260, speed_limit_kmh: 25}
  - {slug: t3, from_node: d, to_node: e, length_m: 300, gradient_permille: -30}
  services:
  - slug: s
    origin: a
    destination: e
    stops: []
duration_s: 240
trains:
- {id: '1', service: s, driving: driverless}
