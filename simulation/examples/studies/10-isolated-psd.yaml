name: One PSD isolated at Sadang in the peak
description: >-
  What one PSD by the stairs costs when it is out of use, and a whole car's four, with and without time to spare.
scenario:
  line: seoul-line-2
  demand: weekday
  start_time: "08:00"
  warm_start: true
  duration_s: 720
  options: {platform_protection: true, mass_t: 341.5, power_kw: 4200}
  # The crowded direction, at about the timetable's headway and with none of its slack.
  fleet: [{service: outer, headway_s: 160}]
seeds: 3
vary:
  line.stations.sadang.platforms.sadang-outer.dwell_s: [30, 15]
  actions:
    all in use: []
    one PSD: [{at_s: 0, do: isolate, target: sadang-outer/psd-10}]
    four PSDs:
      - {at_s: 0, do: isolate, target: sadang-outer/psd-9}
      - {at_s: 0, do: isolate, target: sadang-outer/psd-10}
      - {at_s: 0, do: isolate, target: sadang-outer/psd-11}
      - {at_s: 0, do: isolate, target: sadang-outer/psd-12}
platforms: [sadang-outer]
measures: [dwell_s, left_behind, carried_on, lost_minutes]
