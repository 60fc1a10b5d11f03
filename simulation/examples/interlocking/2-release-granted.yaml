name: "A forced release is granted"
description: >-
  A can still stop, so it gives up 23 and 25. Its authority is cut back until the operator sets its route.
line: junction
speed: 2
duration_s: 220
trains:
  - {id: A, service: a, driving: driverless}
actions:
  - {at_s: 16, do: force_release, target: "23"}
  - {at_s: 75, do: set_route, target: A}
