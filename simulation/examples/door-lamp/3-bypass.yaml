name: "The bypass lets the train go"
description: >-
  DIRM completes the circuit so that service can go on. It raises an alarm, and it excuses no hazard.
line: hapjeong
speed: 1
duration_s: 130
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [40]}
actions:
  - {at_s: 0, do: inject, fault: psd_fails_to_open, target: hapjeong-inner}
  - {at_s: 90, do: bypass, target: "2001"}
expect: {hazards: [departed_psd_unopened]}
