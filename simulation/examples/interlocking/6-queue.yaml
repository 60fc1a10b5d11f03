name: "A held train makes a queue"
description: >-
  The trains behind close up under moving block, and follow when the hold ends.
line: hapjeong
speed: 5
duration_s: 330
trains:
  - {id: "2001", service: inner, driving: driverless, start_m: 900}
  - {id: "2003", service: inner, driving: driverless, start_m: 560}
  - {id: "2005", service: inner, driving: driverless, start_m: 220}
actions:
  - {at_s: 0, do: hold, target: "2001", for_s: 130}
