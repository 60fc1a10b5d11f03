line:
  slug: x
  tracks:
    - {slug: in, from_node: n0, to_node: n1, length_m: 1000, gradient_permille: -35}
    - {slug: pf, from_node: n1, to_node: n2, length_m: 205, gradient_permille: -35}
    - {slug: out, from_node: n2, to_node: n3, length_m: 500, gradient_permille: -35}
  stations: [{slug: s, platforms: [{slug: p, track: pf, stop_mark_m: 199.73}]}]
  services: [{slug: inner, origin: n0, destination: n3, stops: [p]}]
duration_s: 200
trains: [{id: A, service: inner, start_m: 990, driving: driverless}]
actions:
  - {at_s: 0, do: hold, target: A}
  - {at_s: 60, do: inject, fault: brakes_weak, target: A, percent: 100}
