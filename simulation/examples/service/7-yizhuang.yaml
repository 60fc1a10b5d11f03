name: "Yizhuang at its metered running times"
description: >-
  The test train of Beijing's Yizhuang line keeps the running times of its night test. Each call has the energy used.
line: yizhuang
duration_s: 2250
trains:
  - id: test
    service: down
    driving: driverless
    # The means of the two metered trips.
    run_s: [188, 107.5, 156, 136, 81.5, 110.5, 96.5, 100, 162, 146.5, 136, 97.5, 102]
