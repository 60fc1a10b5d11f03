name: One PSD isolated at Sadang in the peak
description: >-
  What one PSD out of use, by the stairs, costs on the outer circle: in the timetable, and with no time to spare.
scenario:
  line: seoul-line-2
  demand: weekday
  start_time: "08:00"
  warm_start: true
  duration_s: 900
  options: {platform_protection: true}
  fleet: [{service: outer}]
seeds: 3
vary:
  demand_percent: [100, 130]
  actions:
    in use: []
    isolated: [{at_s: 0, do: isolate, target: sadang-outer/psd-10}]
platforms: [sadang-outer]
measures: [dwell_s, left_behind, lost_minutes]
