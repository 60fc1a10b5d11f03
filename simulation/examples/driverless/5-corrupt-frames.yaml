name: "A fifth of the frames are corrupt"
description: >-
  The CRC drops them, and the train still serves the platform over the slow loop link.
line: hapjeong
speed: 1
duration_s: 110
options: {door_link: loop}
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 900}
actions:
  - {at_s: 0, do: inject, fault: link_corruption, target: hapjeong-inner, rate: 0.2}
