name: "Drive a train to the mark"
description: >-
  You have the cab. Take power, stop by the board, and open the doors on the right.
line: hapjeong
speed: 1
duration_s: 1800
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 750}
actions:
  - {at_s: 0, do: take_over, target: "2001"}
