name: The three door links against frame loss
description: Whether a driverless train gets away, and how late, as more of the link's frames fail their CRC.
scenario:
  line: hapjeong
  duration_s: 180
  trains:
    - {id: "2001", service: inner, start_m: 990, driving: driverless}
  actions:
    - {at_s: 0, do: inject, fault: link_corruption, target: hapjeong-inner}
seeds: 100
vary:
  door_link: [transponder, radio, loop]
  actions.0.rate: [0, 0.3, 0.5, 0.7, 0.85]
measures: [departed, stay_s, hazard]
