name: The campaign
description: Random orders and faults on four layouts, with both kinds of stock, three lengths of train and gradients.
kind: campaign
seeds: 50
vary:
  platform_protection: [false, true]
  door_link: [transponder, loop, radio]
  line.car_types:
    mixed:
      - {slug: ten, nose_mm: 2660}
      - {slug: six, cars: 6}
      - {slug: four, cars: 4, doors_per_side: 2, door_pitch_mm: 14460}
scenarios:
  - name: Two trains at a station
    line: hapjeong
    duration_s: 170
    trains:
      - {id: A, service: inner, start_m: 900, halts_mm: [900]}
      - {id: B, service: inner, start_m: 500}
  - name: A junction
    line: junction
    duration_s: 130
  - name: A terminus
    line: terminus
    duration_s: 280
    trains:
      - {id: A, service: one, start_m: 1000}
      - {id: B, service: two, start_m: 400}
  - name: Two stations on a hill
    duration_s: 220
    line:
      slug: hill
      tracks:
        - {slug: foot, from_node: a, to_node: b, length_m: 350, gradient_permille: 10}
        - {slug: climb, from_node: b, to_node: c, length_m: 400, gradient_permille: 35}
        - {slug: top, from_node: c, to_node: d, length_m: 150, speed_limit_kmh: 45}
        - {slug: drop, from_node: d, to_node: e, length_m: 600, gradient_permille: -35}
      stations:
        - {slug: up, platforms: [{slug: up, track: climb, stop_mark_m: 250, dwell_s: 15}]}
        - {slug: down, platforms: [{slug: down, track: drop, stop_mark_m: 350, dwell_s: 15, side: left}]}
      services:
        - {slug: over, origin: a, destination: e, stops: [up, down]}
