line:
  slug: case
  tracks:
  - {slug: t1, from_node: m, to_node: a, length_m: 700, two_way: true, turn_back: true}
  - {slug: t2, from_node: m, to_node: b, length_m: 700, two_way: true, turn_back: true}
  stations:
  - slug: a
    platforms:
    - {slug: a-1, track: t1, stop_mark_m: 660}
  - slug: b
    platforms:
    - {slug: b-1, track: t2, stop_mark_m: 660}
  services:
  - slug: s
    origin: m
    destination: m
    stops: [b-1, a-1]
duration_s: 300
fleet:
- {service: s, count: 1}
