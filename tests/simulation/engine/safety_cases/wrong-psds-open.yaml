line:
  slug: case
  tracks:
  - {slug: t, from_node: a, to_node: b, length_m: 1200}
  stations:
  - slug: p
    platforms:
    - {slug: p, track: t, stop_mark_m: 700}
  services:
  - slug: s
    origin: a
    destination: b
    stops: [p]
  car_types:
  - {slug: two-door, cars: 4, doors_per_side: 2, door_pitch_mm: 14460}
duration_s: 160
trains:
- {id: '1', service: s, driving: driverless}
