line: hapjeong
duration_s: 120
trains: [{id: L, service: inner, start_m: 1550, driving: driverless}, {id: A, service: inner, start_m: 990, driving: driverless}]
actions: [{at_s: 0, do: emergency_brake, target: L}]
