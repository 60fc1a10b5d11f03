name: "The paper's route, and a train that waits"
description: >-
  A takes 21B normal, 23 reverse and 25 normal, and releases them in that order. B waits, holding nothing.
line: junction
speed: 2
duration_s: 240
trains:
  - {id: A, service: a, driving: driverless}
  - {id: B, service: b, driving: driverless}
