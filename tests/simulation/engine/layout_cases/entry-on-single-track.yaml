line:
  slug: case
  tracks:
  - {slug: t, from_node: a, to_node: b, length_m: 2000, two_way: true}
  services:
  - slug: east
    origin: a
    destination: b
    stops: []
  - slug: west
    origin: b
    destination: a
    stops: []
duration_s: 300
trains:
- {id: '1', service: east}
- {id: '2', service: west}
