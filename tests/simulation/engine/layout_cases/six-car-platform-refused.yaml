line:
  slug: case
  tracks:
  - {slug: t, from_node: a, to_node: b, length_m: 1200}
  stations:
  - slug: p
    platforms:
    - {slug: p, track: t, stop_mark_m: 700, length_m: 125}
  services:
  - slug: s
    origin: a
    destination: b
    stops: [p]
  car_types:
  - {slug: six, cars: 6}
duration_s: 200
trains:
- {id: '1', service: s}
