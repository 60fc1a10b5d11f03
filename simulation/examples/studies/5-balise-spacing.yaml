name: Balise spacing against stop accuracy and headway
description: Three driverless trains through Hapjeong, with the four precision stop markers and with none.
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
  balise_spacing_m: [50, 100, 200, 500, 1000]
measures: [stop_distance_mm]
