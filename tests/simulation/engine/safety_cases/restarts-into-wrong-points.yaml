line: junction
duration_s: 70
trains: [{id: A, service: a, driving: driverless}]
actions: [{at_s: 27, do: inject, fault: points_run_away, target: 21B}]
