line:
  slug: x
  tracks:
    - {slug: in, from_node: n0, to_node: n1, length_m: 1000}
    - {slug: pf, from_node: n1, to_node: n2, length_m: 205}
    - {slug: out, from_node: n2, to_node: n3, length_m: 500}
  stations: [{slug: s, platforms: [{slug: p, track: pf, stop_mark_m: 199.73}]}]
  services: [{slug: inner, origin: n0, destination: n3, stops: [p]}]
  car_types: [{slug: six, cars: 6}]
duration_s: 70
trains: [{id: A, service: inner, start_m: 990, driving: driverless}]
actions:
  - {at_s: 0, do: inject, fault: wpcs_stuck, target: p}
  - {at_s: 55, do: wcc_takeover, target: p}
  - {at_s: 56, do: wcc_open, target: p}
