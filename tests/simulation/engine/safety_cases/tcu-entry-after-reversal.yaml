line: terminus
duration_s: 600
trains:
- {id: '1', service: one, driving: driverless}
