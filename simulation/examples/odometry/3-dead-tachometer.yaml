name: "A tachometer dies"
description: >-
  The two disagree, so the train stops with an alarm. It goes on with the dead one isolated.
line: hapjeong
speed: 2
duration_s: 170
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 220}
actions:
  - {at_s: 20, do: inject, fault: tachometer_dead, target: 2001/left}
  - {at_s: 50, do: isolate, target: 2001/left}
  - {at_s: 52, do: release_brake, target: "2001"}
