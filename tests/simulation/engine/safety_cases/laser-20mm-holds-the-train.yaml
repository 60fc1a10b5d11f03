line: hapjeong
duration_s: 70
trains: [{id: A, service: inner, start_m: 990, halts_mm: [0]}]
actions: [{at_s: 0, do: inject, fault: laser_offset, target: hapjeong-inner, offset_mm: 20}]
