name: "Before: front sensors misjudge a long nose"
description: >-
  The older method watches the nose alone. A nose 350 mm longer reads good at -900 mm, and the doors open.
line: hapjeong
speed: 1
duration_s: 100
options: {stop_detection: front_only}
trains:
  - {id: "2001", service: inner, car_type: long-nose, start_m: 990, halts_mm: [-900]}
expect: {hazards: [doors_opened_out_of_position]}
