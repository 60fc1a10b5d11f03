line: hapjeong
duration_s: 400
trains: [{id: A, service: inner, start_m: 990, driving: driverless}]
actions: [{at_s: 50, do: inject, fault: door_obstacle, target: hapjeong-inner/psd-12, for_s: 60}]
