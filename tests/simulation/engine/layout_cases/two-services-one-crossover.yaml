line:
  slug: case
  tracks:
  - {slug: u1, from_node: a, to_node: U, length_m: 450}
  - {slug: u2, from_node: U, to_node: U2, length_m: 330, two_way: true, turn_back: true}
  - {slug: u3, from_node: U2, to_node: b, length_m: 100}
  - {slug: x, from_node: U, to_node: Dn, length_m: 90, two_way: true, speed_limit_kmh: 25}
  - {slug: d1, from_node: c, to_node: Dn, length_m: 450}
  - {slug: d2, from_node: Dn, to_node: D2, length_m: 330, two_way: true, turn_back: true}
  - {slug: d3, from_node: D2, to_node: d, length_m: 100}
  balises:
  - {slug: tag-U, track: u2, position_m: 20}
  - {slug: tag-Dn, track: d2, position_m: 20}
  - {slug: u2-b, track: u2, position_m: 200}
  - {slug: d2-b, track: d2, position_m: 200}
  points:
  - {slug: U, toe_track: u2, normal_track: u1, reverse_track: x, tag: tag-U, area_start_m: 15, area_end_m: 60}
  - {slug: Dn, toe_track: d2, normal_track: d1, reverse_track: x, tag: tag-Dn, area_start_m: 15, area_end_m: 60}
  services:
  - slug: from-west
    origin: a
    destination: d
    stops: []
  - slug: from-east
    origin: c
    destination: b
    stops: []
duration_s: 400
trains:
- {id: '1', service: from-west}
- {id: '2', service: from-east, depart_s: 30}
