name: "Line 2 in service"
description: >-
  Driverless trains on the inner circle and manually driven ones on the outer, until the run is stopped.
line: seoul-line-2
speed: 1
fleet:
  - {service: inner, count: 18, driving: driverless, car_type: new}
  - {service: outer, count: 18}
