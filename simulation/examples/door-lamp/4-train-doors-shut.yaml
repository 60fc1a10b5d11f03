name: "Still missed: the train doors stay shut"
description: >-
  The PSDs open and close but the train doors do not. DIR never drops, so even the improved lamp lights.
line: hapjeong
speed: 1
duration_s: 100
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [40]}
actions:
  - {at_s: 0, do: inject, fault: train_doors_fail_to_open, target: "2001"}
expect: {hazards: [departed_train_doors_unopened]}
