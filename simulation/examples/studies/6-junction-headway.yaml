name: Minimum headway through the junction
description: Services a and b take turns over the same points, for three times to throw them.
kind: headway
scenario:
  line: junction
  duration_s: 400
  trains:
    - {id: a1, service: a, driving: driverless}
    - {id: b1, service: b, driving: driverless}
    - {id: a2, service: a, driving: driverless}
    - {id: b2, service: b, driving: driverless}
seeds: 5
vary:
  throw_s: [3, 6, 12]
measures: [min_headway_s]
