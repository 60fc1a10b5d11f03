name: "A stuck sensor is named"
description: >-
  M2 never sees the train. The verdict is unknown and the doors stay shut until the sensor is repaired.
line: hapjeong
speed: 1
duration_s: 130
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [40]}
actions:
  - {at_s: 0, do: inject, fault: sensor_stuck_off, target: hapjeong-inner/M2, for_s: 55}
