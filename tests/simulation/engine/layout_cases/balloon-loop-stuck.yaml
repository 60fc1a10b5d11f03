line:
  slug: case
  tracks:
  - {slug: in, from_node: a, to_node: K, length_m: 450}
  - {slug: out, from_node: K, to_node: b, length_m: 450}
  - {slug: stem, from_node: K, to_node: J, length_m: 200, two_way: true}
  - {slug: l1, from_node: J, to_node: m, length_m: 165.0}
  - {slug: l2, from_node: m, to_node: J, length_m: 165.0}
  balises:
  - {slug: tag-K1, track: stem, position_m: 20}
  - {slug: tag-J1, track: stem, position_m: 180}
  points:
  - {slug: K1, toe_track: stem, normal_track: in, reverse_track: out, tag: tag-K1, area_start_m: 15, area_end_m: 60}
  - {slug: J1, toe_track: stem, normal_track: l1, reverse_track: l2, tag: tag-J1, area_start_m: 15, area_end_m: 60}
  services:
  - slug: s
    origin: a
    destination: b
    stops: []
duration_s: 900
trains:
- {id: '1', service: s}
