name: "Before: the printed door table opens a PSD"
description: >-
  DOC sticks high. The printed row DOA=0 DMC=1 DOC=1 DCC=0 then opens the PSDs against DMC.
line: hapjeong
speed: 2
duration_s: 120
options: {door_table: as_printed}
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 900}
actions:
  - {at_s: 55, do: inject, fault: doc_stuck_on, target: "2001"}
expect: {hazards: [door_opened_against_dmc]}
