name: "Two balises are missing"
description: >-
  The position becomes invalid and the train stops. Once released, it creeps on until two balises agree.
line: hapjeong
speed: 5
duration_s: 260
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 220}
actions:
  - {at_s: 0, do: inject, fault: balise_missing, target: inner-approach-b2}
  - {at_s: 0, do: inject, fault: balise_missing, target: inner-approach-b3}
  - {at_s: 70, do: release_brake, target: "2001"}
