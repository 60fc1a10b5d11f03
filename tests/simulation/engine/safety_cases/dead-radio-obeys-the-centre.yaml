line: hapjeong
duration_s: 45
trains: [{id: A, service: inner, driving: driverless}]
actions:
  - {at_s: 2, do: inject, fault: radio_loss, target: A}
  - {at_s: 20, do: emergency_brake, target: A}
