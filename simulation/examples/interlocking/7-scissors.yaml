name: "One diamond for two trains"
description: >-
  Train 301 is held at platform 1 until 302 is coming in for platform 2. Their ways cross, so it waits for X1.
line: scissors-terminus
speed: 5
duration_s: 660
timetable: peak
actions:
  - {at_s: 200, do: hold, target: "301", for_s: 110}
