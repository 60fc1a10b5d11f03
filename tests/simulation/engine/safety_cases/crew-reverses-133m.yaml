line: hapjeong
duration_s: 200
trains: [{id: A, service: inner}]
actions: [{at_s: 0, do: inject, fault: brakes_weak, target: A, percent: 50}]
