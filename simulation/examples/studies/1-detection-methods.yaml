name: The three detection methods
description: How often each method wrongly gives or refuses “good” at a manual driver's first halt, for each car type.
scenario:
  line: hapjeong
  duration_s: 90
  trains:
    - {id: "2001", service: inner, start_m: 990}
seeds: 1000
until: first_halt
vary:
  stop_detection: [tracked, code_table, front_only]
  car_type: [melco, gec, new, long-nose]
measures: [false_good, false_refusal]
