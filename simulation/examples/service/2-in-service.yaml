name: "Hapjeong in service"
description: >-
  Manually driven trains of three car types call at both platforms until the run is stopped.
line: hapjeong
speed: 1
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990}
  - {id: "2002", service: outer, car_type: new, start_m: 600, depart_s: 15}
fleet:
  - {service: inner, depart_s: 70, headway_s: 105}
  - {service: outer, depart_s: 120, headway_s: 105}
