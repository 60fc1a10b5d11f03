name: "The printed code table opens at +1.5 m"
description: >-
  Sensor code 0xFF is printed as good, but a train that has run 1.5 m past the mark gives it too.
line: hapjeong
speed: 1
duration_s: 100
options: {stop_detection: code_table}
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [1500]}
expect: {hazards: [doors_opened_out_of_position]}
