format: 1
slug: mine
name: mine
notes: "From a station list: the stations and their distances. Assumed: level, straight, 80 km/h double track, standard side platforms, the balises and any crossovers."
tracks:
  - {slug: to-alder-forward, from_node: forward-joins, to_node: alder-forward-end, length_m: 265}
  - {slug: to-birch-forward, from_node: alder-forward-end, to_node: birch-forward-end, length_m: 600}
  - {slug: to-cedar-forward, from_node: birch-forward-end, to_node: cedar-forward-end, length_m: 750}
  - {slug: forward-entry, from_node: forward-entry, to_node: forward-joins, length_m: 320}
  - {slug: forward-out, from_node: cedar-forward-end, to_node: forward-parts, length_m: 150}
  - {slug: forward-tail, from_node: forward-parts, to_node: forward-buffer, length_m: 320, two_way: true, turn_back: true}
  - {slug: forward-crossover, from_node: forward-parts, to_node: reverse-joins, length_m: 90, speed_limit_kmh: 35}
  - {slug: to-cedar-reverse, from_node: reverse-joins, to_node: cedar-reverse-end, length_m: 265}
  - {slug: to-birch-reverse, from_node: cedar-reverse-end, to_node: birch-reverse-end, length_m: 750}
  - {slug: to-alder-reverse, from_node: birch-reverse-end, to_node: alder-reverse-end, length_m: 600}
  - {slug: reverse-entry, from_node: reverse-entry, to_node: reverse-joins, length_m: 320}
  - {slug: reverse-out, from_node: alder-reverse-end, to_node: reverse-parts, length_m: 150}
  - {slug: reverse-tail, from_node: reverse-parts, to_node: reverse-buffer, length_m: 320, two_way: true, turn_back: true}
  - {slug: reverse-crossover, from_node: reverse-parts, to_node: forward-joins, length_m: 90, speed_limit_kmh: 35}
balises:
  - {slug: TG-11B, track: to-alder-forward, position_m: 25}
  - {slug: TG-21A, track: forward-tail, position_m: 25}
  - {slug: TG-21B, track: to-cedar-reverse, position_m: 25}
  - {slug: TG-11A, track: reverse-tail, position_m: 25}
  - {slug: to-alder-forward-b1, track: to-alder-forward, position_m: 66.2}
  - {slug: to-alder-forward-b2, track: to-alder-forward, position_m: 198.8}
  - {slug: to-birch-forward-b1, track: to-birch-forward, position_m: 100}
  - {slug: to-birch-forward-b2, track: to-birch-forward, position_m: 300}
  - {slug: to-birch-forward-b3, track: to-birch-forward, position_m: 500}
  - {slug: to-cedar-forward-b1, track: to-cedar-forward, position_m: 93.8}
  - {slug: to-cedar-forward-b2, track: to-cedar-forward, position_m: 281.2}
  - {slug: to-cedar-forward-b3, track: to-cedar-forward, position_m: 468.8}
  - {slug: to-cedar-forward-b4, track: to-cedar-forward, position_m: 656.2}
  - {slug: forward-entry-b1, track: forward-entry, position_m: 80}
  - {slug: forward-entry-b2, track: forward-entry, position_m: 240}
  - {slug: forward-out-b1, track: forward-out, position_m: 75}
  - {slug: forward-tail-b1, track: forward-tail, position_m: 80}
  - {slug: forward-tail-b2, track: forward-tail, position_m: 240}
  - {slug: forward-crossover-b1, track: forward-crossover, position_m: 45}
  - {slug: to-cedar-reverse-b1, track: to-cedar-reverse, position_m: 66.2}
  - {slug: to-cedar-reverse-b2, track: to-cedar-reverse, position_m: 198.8}
  - {slug: to-birch-reverse-b1, track: to-birch-reverse, position_m: 93.8}
  - {slug: to-birch-reverse-b2, track: to-birch-reverse, position_m: 281.2}
  - {slug: to-birch-reverse-b3, track: to-birch-reverse, position_m: 468.8}
  - {slug: to-birch-reverse-b4, track: to-birch-reverse, position_m: 656.2}
  - {slug: to-alder-reverse-b1, track: to-alder-reverse, position_m: 100}
  - {slug: to-alder-reverse-b2, track: to-alder-reverse, position_m: 300}
  - {slug: to-alder-reverse-b3, track: to-alder-reverse, position_m: 500}
  - {slug: reverse-entry-b1, track: reverse-entry, position_m: 80}
  - {slug: reverse-entry-b2, track: reverse-entry, position_m: 240}
  - {slug: reverse-out-b1, track: reverse-out, position_m: 75}
  - {slug: reverse-tail-b1, track: reverse-tail, position_m: 80}
  - {slug: reverse-tail-b2, track: reverse-tail, position_m: 240}
  - {slug: reverse-crossover-b1, track: reverse-crossover, position_m: 45}
points:
  - {slug: "11B", toe_track: to-alder-forward, normal_track: forward-entry, reverse_track: reverse-crossover, tag: TG-11B, area_start_m: 20, area_end_m: 65}
  - {slug: "21A", toe_track: forward-tail, normal_track: forward-out, reverse_track: forward-crossover, tag: TG-21A, area_start_m: 20, area_end_m: 65}
  - {slug: "21B", toe_track: to-cedar-reverse, normal_track: reverse-entry, reverse_track: forward-crossover, tag: TG-21B, area_start_m: 20, area_end_m: 65}
  - {slug: "11A", toe_track: reverse-tail, normal_track: reverse-out, reverse_track: reverse-crossover, tag: TG-11A, area_start_m: 20, area_end_m: 65}
stations:
  - slug: alder
    name: Alder
    platforms:
      - {slug: alder-forward, name: Forward, name_ko: 정방향, track: to-alder-forward, stop_mark_m: 259.73}
      - {slug: alder-reverse, name: Reverse, name_ko: 역방향, track: to-alder-reverse, stop_mark_m: 594.73}
  - slug: birch
    name: Birch
    platforms:
      - {slug: birch-forward, name: Forward, name_ko: 정방향, track: to-birch-forward, stop_mark_m: 594.73}
      - {slug: birch-reverse, name: Reverse, name_ko: 역방향, track: to-birch-reverse, stop_mark_m: 744.73}
  - slug: cedar
    name: Cedar
    platforms:
      - {slug: cedar-forward, name: Forward, name_ko: 정방향, track: to-cedar-forward, stop_mark_m: 744.73}
      - {slug: cedar-reverse, name: Reverse, name_ko: 역방향, track: to-cedar-reverse, stop_mark_m: 259.73}
services:
  - {slug: forward, name: Forward, name_ko: 정방향, origin: forward-entry, destination: forward-buffer, stops: [alder-forward, birch-forward, cedar-forward]}
  - {slug: reverse, name: Reverse, name_ko: 역방향, origin: reverse-entry, destination: reverse-buffer, stops: [cedar-reverse, birch-reverse, alder-reverse]}
car_types:
  - {slug: gec, name: GEC, name_ko: GEC 전동차, nose_mm: 2660}
  - {slug: long-nose, name: Long nose (synthetic), name_ko: 긴 선두부 (가상), synthetic: true, nose_mm: 2820}
  - {slug: melco, name: MELCO, name_ko: MELCO 전동차}
  - {slug: new, name: New stock, name_ko: 신조 전동차, nose_mm: 2690}
