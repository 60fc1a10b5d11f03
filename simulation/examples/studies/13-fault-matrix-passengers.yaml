name: The fault matrix with passengers
description: Every fault of the catalogue in a crowded call, ranked by the passenger-minutes that it costs.
kind: fault_matrix
scenarios:
  - name: A crowded call, with a second train behind
    duration_s: 360
    demand: peak
    warm_start: true
    options: {platform_protection: true}
    trains:
      - {id: A, service: east, driving: driverless}
      - {id: B, service: east, driving: driverless, depart_s: 120}
    line:
      slug: two-stations
      tracks:
        - {slug: main, from_node: west, to_node: east, length_m: 1200}
      stations:
        - {slug: market, platforms: [{slug: market, track: main, stop_mark_m: 500, dwell_s: 20}]}
        - {slug: centre, platforms: [{slug: centre, track: main, stop_mark_m: 1000, dwell_s: 20}]}
      services:
        - {slug: east, origin: west, destination: east, stops: [market, centre], headway_s: 120}
      demands:
        - {slug: peak, notes: Made up., flows: [{origin: market, destination: centre, people: [24000]}]}
