line:
  slug: case
  tracks:
  - {slug: t, from_node: a, to_node: b, length_m: 1200}
  stations:
  - slug: p
    platforms:
    - {slug: p-l, track: t, stop_mark_m: 700, side: left}
    - {slug: p-r, track: t, stop_mark_m: 700}
  services:
  - slug: s
    origin: a
    destination: b
    stops: [p-l]
duration_s: 200
trains:
- {id: '1', service: s}
