name: "A screen door wears out"
description: >-
  PSD 17 is a little slower at each of 15 calls, too little for an alarm. Door health names it from the field log.
line: hapjeong
speed: 10
duration_s: 1650
trains:
  - {id: "2001", service: inner, car_type: gec, start_m: 950, depart_s: 0}
  - {id: "2002", service: inner, car_type: melco, start_m: 950, depart_s: 110}
  - {id: "2003", service: inner, car_type: new, start_m: 950, depart_s: 220}
  - {id: "2004", service: inner, car_type: gec, start_m: 950, depart_s: 330}
  - {id: "2005", service: inner, car_type: melco, start_m: 950, depart_s: 440}
  - {id: "2006", service: inner, car_type: new, start_m: 950, depart_s: 550}
  - {id: "2007", service: inner, car_type: gec, start_m: 950, depart_s: 660}
  - {id: "2008", service: inner, car_type: melco, start_m: 950, depart_s: 770}
  - {id: "2009", service: inner, car_type: new, start_m: 950, depart_s: 880}
  - {id: "2010", service: inner, car_type: gec, start_m: 950, depart_s: 990}
  - {id: "2011", service: inner, car_type: melco, start_m: 950, depart_s: 1100}
  - {id: "2012", service: inner, car_type: new, start_m: 950, depart_s: 1210}
  - {id: "2013", service: inner, car_type: gec, start_m: 950, depart_s: 1320}
  - {id: "2014", service: inner, car_type: melco, start_m: 950, depart_s: 1430}
  - {id: "2015", service: inner, car_type: new, start_m: 950, depart_s: 1540}
actions:
  - {at_s: 0, do: inject, fault: door_wearing, target: hapjeong-inner/psd-17, percent: 100}
