name: "A driverless call"
description: >-
  ATO stops, PSC comes up, the PSDs open first and close last, and START ENABLE lets the train go.
line: hapjeong
speed: 1
duration_s: 110
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 900}
