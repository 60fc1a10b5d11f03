line: hapjeong
duration_s: 70
trains: [{id: A, service: inner, start_m: 990, driving: driverless}, {id: B, service: inner, driving: driverless}]
actions:
  - {at_s: 0, do: inject, fault: psc_lost, target: hapjeong-inner}
  - {at_s: 45, do: inject, fault: ato_runaway, target: A}
