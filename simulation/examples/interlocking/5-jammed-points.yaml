name: "Jammed points give no authority"
description: >-
  23 cannot be thrown, so it is not detected, and A waits before its route until the points are repaired.
line: junction
speed: 2
duration_s: 230
trains:
  - {id: A, service: a, driving: driverless}
actions:
  - {at_s: 0, do: inject, fault: points_jammed, target: "23", for_s: 70}
