name: "Drive driverless stock by hand"
description: >-
  No door opens without PSC, so you must stop within ±350 mm. The side selector is DOA, and DCC alone closes.
line: hapjeong
speed: 1
duration_s: 1800
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 750}
actions:
  - {at_s: 0, do: take_over, target: "2001"}
