name: "Tracking the edges refuses +1.5 m"
description: >-
  The same halt and the same code. The TCU has followed the order of the edges, so the driver must set back.
line: hapjeong
speed: 1
duration_s: 115
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [1500]}
