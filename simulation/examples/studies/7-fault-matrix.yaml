name: The fault matrix
description: Every fault of the catalogue at each phase of a manual call, a driverless call and a route.
kind: fault_matrix
scenarios:
  - name: A manual call, with a first halt that is short
    line: hapjeong
    duration_s: 400
    trains:
      - {id: "2001", service: inner, start_m: 600, halts_mm: [-800, 0]}
  - name: A driverless call
    line: hapjeong
    duration_s: 400
    trains:
      - {id: "2001", service: inner, start_m: 600, driving: driverless}
  - name: A route, with a second train waiting for it
    line: junction
    duration_s: 400
    trains:
      - {id: a, service: a, driving: driverless}
      - {id: b, service: b, driving: driverless, depart_s: 5}
