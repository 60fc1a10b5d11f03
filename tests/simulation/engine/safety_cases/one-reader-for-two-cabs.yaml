line: terminus
duration_s: 280
trains: [{id: A, service: one, driving: driverless}]
actions: [{at_s: 190, do: inject, fault: balise_reader_failed, target: A}]
