name: "Worn wheels that also slide"
description: >-
  The error grows between balises. The interval grows faster, and faster still once the slide is detected.
line: hapjeong
speed: 2
duration_s: 130
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 220}
actions:
  - {at_s: 0, do: inject, fault: wheel_wear, target: "2001", percent: 3}
  - {at_s: 0, do: inject, fault: wheel_slide, target: "2001"}
