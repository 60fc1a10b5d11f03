name: The legacy against the improved lamp circuit
description: Which door failures let the train leave, with each circuit.
scenario:
  line: hapjeong
  duration_s: 150
  trains:
    - {id: "2001", service: inner, start_m: 990}
seeds: 100
vary:
  actions:
    no fault: []
    PSDs stay shut: [{at_s: 0, do: inject, fault: psd_fails_to_open, target: hapjeong-inner}]
    train doors stay shut: [{at_s: 0, do: inject, fault: train_doors_fail_to_open, target: "2001"}]
    one PSD opens: [{at_s: 0, do: inject, fault: psd_only_one_opens, target: hapjeong-inner/psd-1}]
    half the radio lost: [{at_s: 0, do: inject, fault: radio_loss, target: "2001", rate: 0.5}]
  door_lamp_circuit: [legacy, improved]
measures: [hazard, departed, stay_s]
