line: hapjeong
duration_s: 130
trains: [{id: A, service: inner, driving: driverless}]
actions: [{at_s: 0, do: inject, fault: brakes_weak, target: A, percent: 85}]
