line:
  slug: case
  tracks:
  - {slug: in, from_node: entry, to_node: J, length_m: 450}
  - {slug: lead, from_node: J, to_node: K, length_m: 150, two_way: true, turn_back: true}
  - {slug: plat, from_node: K, to_node: buf, length_m: 150, two_way: true, turn_back: true, gradient_permille: 3}
  - {slug: out, from_node: J, to_node: exit, length_m: 450}
  balises:
  - {slug: tag-J1, track: lead, position_m: 20}
  points:
  - {slug: J1, toe_track: lead, normal_track: in, reverse_track: out, tag: tag-J1, area_start_m: 15, area_end_m: 60}
  stations:
  - slug: end
    platforms:
    - {slug: end, track: plat, stop_mark_m: 110}
  services:
  - slug: s
    origin: entry
    destination: exit
    stops: [end]
duration_s: 400
trains:
- {id: '1', service: s}
