name: Balise spacing against stop accuracy and headway
description: Three driverless trains through Hapjeong, with its four precision stop markers and with none.
kind: headway
scenario:
  line: hapjeong
  duration_s: 400
  trains:
    - {id: "1", service: inner, driving: driverless}
    - {id: "2", service: inner, driving: driverless}
    - {id: "3", service: inner, driving: driverless}
seeds: 10
vary:
  markers:
    four: [{number: 1, before_mm: 230000}, {number: 2, before_mm: 108500}, {number: 3, before_mm: 21000}, {number: 4, before_mm: 3500}]
    none: []
  balise_spacing_m: [25, 50, 100, 200, 500]
measures: [stop_distance_mm, odometer_error_mm]
