name: Energy against running time
description: The Yizhuang test train over its whole line, with more and more time in hand, by cruising and by coasting.
scenario:
  line: yizhuang
  duration_s: 2700
  options: {traction_easing: 0}
  trains:
    - {id: test, service: down, driving: driverless}
seeds: 3
vary:
  run_s:
    flat out: []
    "+2%": [173, 97, 147, 128, 80, 105, 92, 96, 151, 140, 133, 94, 95]
    "+5%": [178, 100, 151, 131, 82, 108, 94, 99, 155, 144, 136, 97, 98]
    "+10%": [187, 105, 158, 138, 86, 113, 99, 103, 163, 151, 143, 101, 102]
    "+20%": [204, 114, 173, 150, 94, 124, 108, 113, 178, 164, 156, 110, 112]
    "+30%": [221, 124, 187, 162, 101, 134, 117, 122, 192, 178, 169, 120, 121]
  coasting_percent: [0, 20]
measures: [running_s, traction_kwh, regenerated_kwh]
