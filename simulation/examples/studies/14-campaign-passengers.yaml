name: The campaign with passengers
description: Random orders and faults among few people and in a crush, with and without regulation. Nobody may be lost.
kind: campaign
with_passengers: true
seeds: 100
vary:
  platform_protection: [false, true]
scenarios:
  - name: A terminus
    line: terminus
    duration_s: 400
    trains:
      - {id: A, service: one}
      - {id: B, service: two, depart_s: 60}
      - {id: C, service: one, depart_s: 240}
  - name: A single track
    line: single-track
    duration_s: 500
  - name: Three trains on Line 2
    line: seoul-line-2
    start_time: "08:00"
    duration_s: 400
    trains:
      - {id: A, service: inner, start_m: 300}
      - {id: B, service: inner, start_m: 300, depart_s: 60}
      - {id: C, service: inner, start_m: 300, depart_s: 300}
