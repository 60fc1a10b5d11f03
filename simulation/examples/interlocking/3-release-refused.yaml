name: "A forced release is refused"
description: >-
  A's braking distance already reaches the switching area, so it keeps its keys and says why.
line: junction
speed: 2
duration_s: 180
trains:
  - {id: A, service: a, driving: driverless}
actions:
  - {at_s: 30, do: force_release, target: "21B"}
