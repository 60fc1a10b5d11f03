line: hapjeong
duration_s: 60
trains: [{id: A, service: inner, driving: driverless}]
actions:
  - {at_s: 10, do: inject, fault: tachometer_dead, target: A/left}
  - {at_s: 30, do: isolate, target: A/left}
  - {at_s: 31, do: release_brake, target: A}
