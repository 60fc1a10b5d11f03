format: 1
slug: hapjeong
name: Hapjeong (Seoul Line 2)
name_ko: 합정 (서울 2호선)
notes: >-
  Published: two side platforms of 205 m, the tolerance, and the positions of the photo sensors and the laser.
  Assumed: 1 km of level, straight, 80 km/h track on each side, the headway, and all door timings.
tracks:
  - {slug: inner-approach, from_node: inner-from-dangsan, to_node: inner-platform-start, length_m: 1000}
  - {slug: inner-platform, from_node: inner-platform-start, to_node: inner-platform-end, length_m: 205}
  - {slug: inner-departure, from_node: inner-platform-end, to_node: inner-to-hongik, length_m: 1000}
  - {slug: outer-approach, from_node: outer-from-hongik, to_node: outer-platform-start, length_m: 1000}
  - {slug: outer-platform, from_node: outer-platform-start, to_node: outer-platform-end, length_m: 205}
  - {slug: outer-departure, from_node: outer-platform-end, to_node: outer-to-dangsan, length_m: 1000}
stations:
  - slug: hapjeong
    name: Hapjeong
    name_ko: 합정
    platforms:
      - slug: hapjeong-inner
        name: Inner, for Hongik University
        name_ko: 내선 홍대입구 방면
        track: inner-platform
        stop_mark_m: 199.73
      - slug: hapjeong-outer
        name: Outer, for Dangsan
        name_ko: 외선 당산 방면
        track: outer-platform
        stop_mark_m: 199.73
services:
  - slug: inner
    name: Inner circle
    name_ko: 내선순환
    origin: inner-from-dangsan
    destination: inner-to-hongik
    stops: [hapjeong-inner]
  - slug: outer
    name: Outer circle
    name_ko: 외선순환
    origin: outer-from-hongik
    destination: outer-to-dangsan
    stops: [hapjeong-outer]
