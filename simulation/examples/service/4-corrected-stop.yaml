name: "A stop is corrected twice"
description: >-
  The driver halts short, moves up too far and sets back. The doors open only once the board shows good.
line: hapjeong
speed: 1
duration_s: 130
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [-900, 780, 40]}
