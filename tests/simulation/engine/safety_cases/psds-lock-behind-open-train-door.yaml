line: hapjeong
duration_s: 100
trains: [{id: A, service: inner, start_m: 990, halts_mm: [0]}]
actions: [{at_s: 60, do: inject, fault: door_obstacle, target: A/door-right-7, for_s: 14}]
