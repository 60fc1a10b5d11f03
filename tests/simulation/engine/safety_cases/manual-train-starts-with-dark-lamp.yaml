line: hapjeong
duration_s: 60
trains: [{id: A, service: inner}]
actions:
  - {at_s: 5, do: inject, fault: door_switch_open, target: A/door-right-3}
  - {at_s: 6, do: emergency_brake, target: A}
  - {at_s: 20, do: release_brake, target: A}
