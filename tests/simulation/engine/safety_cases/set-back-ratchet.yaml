line: hapjeong
duration_s: 160
trains: [{id: A, service: inner, start_m: 990, halts_mm: [0]}, {id: B, service: inner, driving: driverless}]
actions:
  - {at_s: 37, do: take_over, target: A}
  - {at_s: 80, do: set_notch, target: A, notch: 0}
  - {at_s: 80, do: set_reverser, target: A, direction: forward}
  - {at_s: 80, do: hand_back, target: A}
  - {at_s: 80, do: take_over, target: A}
  - {at_s: 80, do: set_reverser, target: A, direction: back}
  - {at_s: 80, do: set_notch, target: A, notch: 2}
  - {at_s: 100, do: set_notch, target: A, notch: 0}
  - {at_s: 100, do: set_reverser, target: A, direction: forward}
  - {at_s: 100, do: hand_back, target: A}
  - {at_s: 100, do: take_over, target: A}
  - {at_s: 100, do: set_reverser, target: A, direction: back}
  - {at_s: 100, do: set_notch, target: A, notch: 2}
  - {at_s: 120, do: set_notch, target: A, notch: 0}
  - {at_s: 120, do: set_reverser, target: A, direction: forward}
  - {at_s: 120, do: hand_back, target: A}
  - {at_s: 120, do: take_over, target: A}
  - {at_s: 120, do: set_reverser, target: A, direction: back}
  - {at_s: 120, do: set_notch, target: A, notch: 2}
  - {at_s: 140, do: set_notch, target: A, notch: 0}
  - {at_s: 140, do: set_reverser, target: A, direction: forward}
  - {at_s: 140, do: hand_back, target: A}
  - {at_s: 140, do: take_over, target: A}
  - {at_s: 140, do: set_reverser, target: A, direction: back}
  - {at_s: 140, do: set_notch, target: A, notch: 2}
