line:
  slug: x
  tracks:
    - {slug: in, from_node: n0, to_node: n1, length_m: 1000}
    - {slug: pf, from_node: n1, to_node: n2, length_m: 205}
    - {slug: out, from_node: n2, to_node: n3, length_m: 500}
  stations: [{slug: s, platforms: [{slug: p, track: pf, stop_mark_m: 199.73}]}]
  services: [{slug: inner, origin: n0, destination: n3, stops: [p]}]
  car_types: [{slug: ten}, {slug: six, cars: 6}]
duration_s: 100
trains: [{id: A, service: inner, car_type: ten, start_m: 990, halts_mm: [0]}]
actions: [{at_s: 0, do: inject, fault: car_type_radio_lost, target: A}]
