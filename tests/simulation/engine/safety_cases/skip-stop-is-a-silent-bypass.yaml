line: terminus
duration_s: 120
trains: [{id: A, service: one, driving: driverless}]
actions:
  - {at_s: 88, do: hold, target: A, for_s: 9}
  - {at_s: 95, do: inject, fault: psd_forced_open, target: park-in/psd-5}
  - {at_s: 110, do: skip_stop, target: A}
expect: {hazards: [door_opened_against_dmc]}
