name: "One diamond for two trains"
description: >-
  A train leaves platform 1 as the next comes in for platform 2. Their ways cross, so one waits for the key of X1.
line: scissors-terminus
speed: 5
duration_s: 1260
timetable: peak
