name: "Lost messages and an OC's restart"
description: >-
  Both trains lose 30% of their messages, and an OC restarts while its key is held. Nothing moves wrongly.
line: junction
speed: 2
duration_s: 260
trains:
  - {id: A, service: a, driving: driverless}
  - {id: B, service: b, driving: driverless}
actions:
  - {at_s: 0, do: inject, fault: radio_loss, target: A, rate: 0.3}
  - {at_s: 0, do: inject, fault: radio_loss, target: B, rate: 0.3}
  - {at_s: 45, do: inject, fault: oc_restart, target: "21B"}
