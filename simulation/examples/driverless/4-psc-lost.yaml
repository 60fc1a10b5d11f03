name: "No PSC: three tries, then the brake"
description: >-
  No door opens. When the link is repaired and the brake released, the train serves the platform.
line: hapjeong
speed: 2
duration_s: 160
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 900}
actions:
  - {at_s: 0, do: inject, fault: psc_lost, target: hapjeong-inner, for_s: 80}
  - {at_s: 85, do: release_brake, target: "2001"}
