name: "After: the lamp stays dark"
description: >-
  The same failure. DIR has dropped and no PSD cycle restores it, so the train waits. Click DIRM to bypass, or
  click the platform to clear the fault.
line: hapjeong
speed: 1
duration_s: 240
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 990, halts_mm: [40]}
actions:
  - {at_s: 0, do: inject, fault: psd_fails_to_open, target: hapjeong-inner}
