name: "After: DMC outranks the open command"
description: >-
  The same fault with the corrected table. The PSDs stay closed.
line: hapjeong
speed: 2
duration_s: 120
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 900}
actions:
  - {at_s: 55, do: inject, fault: doc_stuck_on, target: "2001"}
