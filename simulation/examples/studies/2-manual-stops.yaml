name: Manual stops within the tolerance
description: The share of a manual driver's first halts within ±400, ±500 and ±600 mm.
scenario:
  line: hapjeong
  duration_s: 90
  trains:
    - {id: "2001", service: inner, start_m: 990}
seeds: 2000
until: first_halt
vary:
  tolerance_mm: [400, 500, 600]
measures: [within_tolerance, stop_error_mm]
