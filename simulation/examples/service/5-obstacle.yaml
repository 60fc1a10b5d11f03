name: "An obstacle in a screen door"
description: >-
  PSD 12 reopens three times, then stays open with an alarm. Staff isolate it, and the train leaves.
line: hapjeong
speed: 1
duration_s: 150
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [40]}
actions:
  - {at_s: 50, do: inject, fault: door_obstacle, target: hapjeong-inner/psd-12}
  - {at_s: 95, do: isolate, target: hapjeong-inner/psd-12}
