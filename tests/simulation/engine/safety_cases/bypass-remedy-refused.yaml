line: hapjeong
duration_s: 120
trains: [{id: A, service: inner, start_m: 990, driving: driverless}]
actions:
  - {at_s: 0, do: inject, fault: psd_fails_to_open, target: hapjeong-inner}
  - {at_s: 60, do: bypass, target: A}
