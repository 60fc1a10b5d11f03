line: junction
duration_s: 110
trains: [{id: A, service: a, driving: driverless}]
actions: [{at_s: 27, do: inject, fault: points_detection_lost, target: 21B}]
