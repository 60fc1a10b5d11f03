line:
  slug: case
  tracks:
  - {slug: t, from_node: a, to_node: b, length_m: 2000, two_way: true}
  stations:
  - slug: p
    platforms:
    - {slug: p, track: t, stop_mark_m: 1000}
  services:
  - slug: east
    origin: a
    destination: b
    stops: [p]
  - slug: west
    origin: b
    destination: a
    stops: [p]
duration_s: 300
trains:
- {id: '1', service: west}
