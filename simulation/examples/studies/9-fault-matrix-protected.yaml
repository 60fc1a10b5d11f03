name: The fault matrix with platform protection
description: The two calls of the fault matrix again, with platform protection on.
kind: fault_matrix
scenarios:
  - name: A manual call, with a first halt that is short
    line: hapjeong
    duration_s: 400
    options: {platform_protection: true}
    trains:
      - {id: "2001", service: inner, start_m: 600, halts_mm: [-800, 0]}
  - name: A driverless call
    line: hapjeong
    duration_s: 400
    options: {platform_protection: true}
    trains:
      - {id: "2001", service: inner, start_m: 600, driving: driverless}
