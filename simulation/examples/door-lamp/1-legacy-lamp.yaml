name: "Before: the train leaves with the PSDs unopened"
description: >-
  The screen doors fail to open. The legacy circuit lights the door lamp all the same, and the crew trusts it.
line: hapjeong
speed: 1
duration_s: 100
options: {door_lamp_circuit: legacy}
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [40]}
actions:
  - {at_s: 0, do: inject, fault: psd_fails_to_open, target: hapjeong-inner}
expect: {hazards: [departed_psd_unopened]}
