name: "Line 2 in the morning peak"
description: >-
  The weekday timetable from 08:00, with its passengers and platform protection, until the run is stopped.
line: seoul-line-2
speed: 1
timetable: weekday
demand: weekday
start_time: "08:00"
warm_start: true
options: {platform_protection: true, mass_t: 341.5, power_kw: 4200}
