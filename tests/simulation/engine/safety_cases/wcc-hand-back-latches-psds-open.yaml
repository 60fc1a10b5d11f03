line: hapjeong
duration_s: 260
trains: [{id: A, service: inner, start_m: 990, halts_mm: [0]}]
actions:
  - {at_s: 45, do: wcc_takeover, target: hapjeong-inner}
  - {at_s: 50, do: wcc_hand_back, target: hapjeong-inner}
  - {at_s: 200, do: bypass, target: A}
