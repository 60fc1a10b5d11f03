line: terminus
duration_s: 260
trains:
- {id: '1', service: one}
