name: A five-minute hold, with and without regulation
description: One train is held at Sadang in the morning peak. What that costs passengers, with even headways off and on.
scenario:
  line: seoul-line-2
  timetable: weekday
  demand: weekday
  start_time: "08:00"
  warm_start: true
  duration_s: 3600
  options: {platform_protection: true, mass_t: 341.5, power_kw: 4200}
vary:
  even_headways: [false, true]
  actions:
    no hold: []
    # It is due to leave Sadang at 08:03:30.
    held: [{at_s: 180, do: hold, target: "2093", for_s: 326}]
measures: [lost_minutes, passenger_minutes, wait_s, left_behind, highest_load_percent, headway_spread_percent, late_s]
