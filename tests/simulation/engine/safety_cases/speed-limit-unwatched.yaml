line: hapjeong
duration_s: 45
trains: [{id: A, service: inner, driving: driverless}]
actions:
  - {at_s: 2, do: speed_limit, target: inner-approach, limit_kmh: 25}
  - {at_s: 15, do: take_over, target: A}
  - {at_s: 15, do: set_notch, target: A, notch: 4}
  - {at_s: 34, do: set_notch, target: A, notch: 0}
