name: "The WCC takes over a stuck WPCS"
description: >-
  The PSDs do not open, so the train doors stay shut until the WCC works the PSDs by hand.
line: hapjeong
speed: 2
duration_s: 150
trains:
  - {id: "2001", service: inner, car_type: new, driving: driverless, start_m: 900}
actions:
  - {at_s: 0, do: inject, fault: wpcs_stuck, target: hapjeong-inner}
  - {at_s: 65, do: wcc_takeover, target: hapjeong-inner}
  - {at_s: 67, do: wcc_open, target: hapjeong-inner}
  - {at_s: 110, do: wcc_close, target: hapjeong-inner}
  - {at_s: 120, do: wcc_hand_back, target: hapjeong-inner}
