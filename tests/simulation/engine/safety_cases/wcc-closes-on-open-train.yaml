line: hapjeong
duration_s: 100
trains: [{id: A, service: inner, start_m: 990, driving: driverless}]
actions:
  - {at_s: 38, do: wcc_takeover, target: hapjeong-inner}
  - {at_s: 39, do: wcc_close, target: hapjeong-inner}
