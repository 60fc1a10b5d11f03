name: "Still missed: one PSD of 40 opens"
description: >-
  One PSD is enough to drop K2 and pick it up again, so the improved circuit takes it for a whole cycle.
line: hapjeong
speed: 1
duration_s: 100
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [40]}
actions:
  - {at_s: 0, do: inject, fault: psd_only_one_opens, target: hapjeong-inner/psd-7}
expect: {hazards: [departed_psd_unopened]}
