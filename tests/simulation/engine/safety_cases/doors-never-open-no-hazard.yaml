line: hapjeong
duration_s: 110
trains: [{id: A, service: inner, start_m: 990, driving: driverless}]
actions:
  - {at_s: 36.8, do: inject, fault: door_switch_open, target: A/door-left-3}
  - {at_s: 85, do: isolate, target: A/door-left-3}
