name: "The car type is found without radio"
description: >-
  The train does not send its type. The TCU works out the nose length from the laser and the sensors.
line: hapjeong
speed: 1
duration_s: 100
trains:
  - {id: "2001", service: inner, car_type: new, start_m: 990, halts_mm: [210]}
actions:
  - {at_s: 0, do: inject, fault: car_type_radio_lost, target: "2001"}
