name: "After: the middle sensors measure"
description: >-
  The same train and the same halt. The gap behind car 1 is alike on all stock, so the board shows short.
line: hapjeong
speed: 1
duration_s: 115
trains:
  - {id: "2001", service: inner, car_type: long-nose, start_m: 990, halts_mm: [-900]}
