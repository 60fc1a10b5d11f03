name: "The last trains at a terminus"
description: >-
  Five trains keep a timetable that runs past midnight, and reverse in the two platforms in turn.
line: terminus
speed: 5
duration_s: 1320
timetable: last-trains
