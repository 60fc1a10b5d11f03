format: 1
slug: yizhuang
name: Beijing Yizhuang line
name_ko: 베이징 이좡선
notes: >-
  Stops, speed limits and gradients after TTOBench (Dimitris Kouzoupis, BSD 2-Clause; github.com/dkouzoup/TTOBench).
  The gradients have the opposite sign to that source, as in the test train's own log, and Yizhuang Culture Park stands
  27 m sooner, as on the test sheet (github.com/iwangzhengchao/MyThesis). The train's mass, effort and resistance are
  published figures. Fitted to the metered energy of the down trips: no coasting, the easing, and the efficiency of
  traction. Assumed: the up track as the mirror of the down track; straight track; the platforms and balises; the cars'
  bodies, doors and brakes.
coasting_percent: 0
traction_easing: 5
car_types:
  - slug: yizhuang
    name: Yizhuang test train
    name_ko: 이좡선 시험 열차
    cars: 6
    acceleration_kmhps: 3.6
    mass_t: 219
    rotating_mass_percent: 6
    effort_speeds_kmh: [0, 51.5, 55, 60, 65, 70, 75, 80]
    effort_kn: [203, 203, 179.0, 151.0, 129.2, 112.3, 98.8, 86.9]
    resistance_a_kn: 2.031
    resistance_b_kn: 0.0622
    resistance_c_kn: 0.0018
    traction_efficiency_percent: 97
tracks:
  - {slug: down-1, from_node: down-start, to_node: d1, length_m: 420, gradient_permille: 2, speed_limit_kmh: 50}
  - {slug: down-2, from_node: d1, to_node: d2, length_m: 10, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: down-3, from_node: d2, to_node: d3, length_m: 310, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: down-4, from_node: d3, to_node: d4, length_m: 10, gradient_permille: -10.4, speed_limit_kmh: 84}
  - {slug: down-5, from_node: d4, to_node: d5, length_m: 490, gradient_permille: -10.4, speed_limit_kmh: 65}
  - {slug: down-6, from_node: d5, to_node: d6, length_m: 191, gradient_permille: -3, speed_limit_kmh: 65}
  - {slug: down-7, from_node: d6, to_node: d7, length_m: 209, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: down-8, from_node: d7, to_node: d8, length_m: 510, gradient_permille: 8, speed_limit_kmh: 84}
  - {slug: down-9, from_node: d8, to_node: d9, length_m: 620, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: down-10, from_node: d9, to_node: d10, length_m: 1, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: down-11, from_node: d10, to_node: d11, length_m: 142, gradient_permille: 2, speed_limit_kmh: 60}
  - {slug: down-12, from_node: d11, to_node: d12, length_m: 127, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: down-13, from_node: d12, to_node: d13, length_m: 27, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: down-14, from_node: d13, to_node: d14, length_m: 373, gradient_permille: 3, speed_limit_kmh: 74}
  - {slug: down-15, from_node: d14, to_node: d15, length_m: 364, gradient_permille: -8.2, speed_limit_kmh: 74}
  - {slug: down-16, from_node: d15, to_node: d16, length_m: 36, gradient_permille: -8.2, speed_limit_kmh: 84}
  - {slug: down-17, from_node: d16, to_node: d17, length_m: 210, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: down-18, from_node: d17, to_node: d18, length_m: 138, gradient_permille: -2, speed_limit_kmh: 60}
  - {slug: down-19, from_node: d18, to_node: d19, length_m: 22, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: down-20, from_node: d19, to_node: d20, length_m: 260, gradient_permille: 20.4, speed_limit_kmh: 84}
  - {slug: down-21, from_node: d20, to_node: d21, length_m: 600, gradient_permille: 24, speed_limit_kmh: 84}
  - {slug: down-22, from_node: d21, to_node: d22, length_m: 400, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-23, from_node: d22, to_node: d23, length_m: 600, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: down-24, from_node: d23, to_node: d24, length_m: 8, gradient_permille: 3.2, speed_limit_kmh: 84}
  - {slug: down-25, from_node: d24, to_node: d25, length_m: 242, gradient_permille: 3.2, speed_limit_kmh: 74}
  - {slug: down-26, from_node: d25, to_node: d26, length_m: 91, gradient_permille: 0, speed_limit_kmh: 74}
  - {slug: down-27, from_node: d26, to_node: d27, length_m: 140, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: down-28, from_node: d27, to_node: d28, length_m: 89, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-29, from_node: d28, to_node: d29, length_m: 400, gradient_permille: -3.3, speed_limit_kmh: 84}
  - {slug: down-30, from_node: d29, to_node: d30, length_m: 380, gradient_permille: -2.8, speed_limit_kmh: 84}
  - {slug: down-31, from_node: d30, to_node: d31, length_m: 265, gradient_permille: 15.6, speed_limit_kmh: 84}
  - {slug: down-32, from_node: d31, to_node: d32, length_m: 260, gradient_permille: -9, speed_limit_kmh: 84}
  - {slug: down-33, from_node: d32, to_node: d33, length_m: 447, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-34, from_node: d33, to_node: d34, length_m: 143, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: down-35, from_node: d34, to_node: d35, length_m: 111, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-36, from_node: d35, to_node: d36, length_m: 370, gradient_permille: -5, speed_limit_kmh: 84}
  - {slug: down-37, from_node: d36, to_node: d37, length_m: 290, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: down-38, from_node: d37, to_node: d38, length_m: 80, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-39, from_node: d38, to_node: d39, length_m: 143, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: down-40, from_node: d39, to_node: d40, length_m: 107, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-41, from_node: d40, to_node: d41, length_m: 440, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: down-42, from_node: d41, to_node: d42, length_m: 320, gradient_permille: -5, speed_limit_kmh: 84}
  - {slug: down-43, from_node: d42, to_node: d43, length_m: 480, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: down-44, from_node: d43, to_node: d44, length_m: 49, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-45, from_node: d44, to_node: d45, length_m: 142, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: down-46, from_node: d45, to_node: d46, length_m: 69, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-47, from_node: d46, to_node: d47, length_m: 560, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: down-48, from_node: d47, to_node: d48, length_m: 400, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: down-49, from_node: d48, to_node: d49, length_m: 107, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-50, from_node: d49, to_node: d50, length_m: 144, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: down-51, from_node: d50, to_node: d51, length_m: 39, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-52, from_node: d51, to_node: d52, length_m: 620, gradient_permille: -3.5, speed_limit_kmh: 84}
  - {slug: down-53, from_node: d52, to_node: d53, length_m: 380, gradient_permille: 1.8, speed_limit_kmh: 84}
  - {slug: down-54, from_node: d53, to_node: d54, length_m: 173, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-55, from_node: d54, to_node: d55, length_m: 142, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: down-56, from_node: d55, to_node: d56, length_m: 95, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-57, from_node: d56, to_node: d57, length_m: 400, gradient_permille: 0.5, speed_limit_kmh: 84}
  - {slug: down-58, from_node: d57, to_node: d58, length_m: 620, gradient_permille: -1.5, speed_limit_kmh: 84}
  - {slug: down-59, from_node: d58, to_node: d59, length_m: 103, gradient_permille: 1, speed_limit_kmh: 84}
  - {slug: down-60, from_node: d59, to_node: d60, length_m: 527, gradient_permille: 1, speed_limit_kmh: 69}
  - {slug: down-61, from_node: d60, to_node: d61, length_m: 250, gradient_permille: -6, speed_limit_kmh: 69}
  - {slug: down-62, from_node: d61, to_node: d62, length_m: 50, gradient_permille: -6, speed_limit_kmh: 84}
  - {slug: down-63, from_node: d62, to_node: d63, length_m: 148, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-64, from_node: d63, to_node: d64, length_m: 144, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: down-65, from_node: d64, to_node: d65, length_m: 238, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-66, from_node: d65, to_node: d66, length_m: 320, gradient_permille: 8, speed_limit_kmh: 84}
  - {slug: down-67, from_node: d66, to_node: d67, length_m: 370, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: down-68, from_node: d67, to_node: d68, length_m: 440, gradient_permille: -5, speed_limit_kmh: 84}
  - {slug: down-69, from_node: d68, to_node: d69, length_m: 680, gradient_permille: -1.4, speed_limit_kmh: 84}
  - {slug: down-70, from_node: d69, to_node: d70, length_m: 75, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-71, from_node: d70, to_node: d71, length_m: 142, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: down-72, from_node: d71, to_node: d72, length_m: 103, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: down-73, from_node: d72, to_node: d73, length_m: 350, gradient_permille: -15.5, speed_limit_kmh: 84}
  - {slug: down-74, from_node: d73, to_node: d74, length_m: 700, gradient_permille: -24, speed_limit_kmh: 84}
  - {slug: down-75, from_node: d74, to_node: d75, length_m: 240, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: down-76, from_node: d75, to_node: d76, length_m: 350, gradient_permille: -10.1, speed_limit_kmh: 84}
  - {slug: down-77, from_node: d76, to_node: d77, length_m: 206, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: down-78, from_node: d77, to_node: d78, length_m: 138, gradient_permille: -2, speed_limit_kmh: 60}
  - {slug: down-79, from_node: d78, to_node: d79, length_m: 1, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: down-80, from_node: d79, to_node: d80, length_m: 675, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: down-81, from_node: d80, to_node: d81, length_m: 435, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: down-82, from_node: d81, to_node: d82, length_m: 33, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: down-83, from_node: d82, to_node: d83, length_m: 142, gradient_permille: -2, speed_limit_kmh: 60}
  - {slug: down-84, from_node: d83, to_node: d84, length_m: 75, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: down-85, from_node: d84, to_node: d85, length_m: 200, gradient_permille: -20, speed_limit_kmh: 84}
  - {slug: down-86, from_node: d85, to_node: d86, length_m: 385, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: down-87, from_node: d86, to_node: d87, length_m: 350, gradient_permille: 18.9, speed_limit_kmh: 84}
  - {slug: down-88, from_node: d87, to_node: d88, length_m: 180, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: down-89, from_node: d88, to_node: down-end, length_m: 282, gradient_permille: -2, speed_limit_kmh: 60}
  - {slug: up-1, from_node: up-start, to_node: u1, length_m: 282, gradient_permille: 2, speed_limit_kmh: 60}
  - {slug: up-2, from_node: u1, to_node: u2, length_m: 180, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: up-3, from_node: u2, to_node: u3, length_m: 350, gradient_permille: -18.9, speed_limit_kmh: 84}
  - {slug: up-4, from_node: u3, to_node: u4, length_m: 385, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: up-5, from_node: u4, to_node: u5, length_m: 200, gradient_permille: 20, speed_limit_kmh: 84}
  - {slug: up-6, from_node: u5, to_node: u6, length_m: 75, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: up-7, from_node: u6, to_node: u7, length_m: 142, gradient_permille: 2, speed_limit_kmh: 60}
  - {slug: up-8, from_node: u7, to_node: u8, length_m: 33, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: up-9, from_node: u8, to_node: u9, length_m: 435, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: up-10, from_node: u9, to_node: u10, length_m: 675, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: up-11, from_node: u10, to_node: u11, length_m: 1, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: up-12, from_node: u11, to_node: u12, length_m: 138, gradient_permille: 2, speed_limit_kmh: 60}
  - {slug: up-13, from_node: u12, to_node: u13, length_m: 206, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: up-14, from_node: u13, to_node: u14, length_m: 350, gradient_permille: 10.1, speed_limit_kmh: 84}
  - {slug: up-15, from_node: u14, to_node: u15, length_m: 240, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: up-16, from_node: u15, to_node: u16, length_m: 700, gradient_permille: 24, speed_limit_kmh: 84}
  - {slug: up-17, from_node: u16, to_node: u17, length_m: 350, gradient_permille: 15.5, speed_limit_kmh: 84}
  - {slug: up-18, from_node: u17, to_node: u18, length_m: 103, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-19, from_node: u18, to_node: u19, length_m: 142, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: up-20, from_node: u19, to_node: u20, length_m: 75, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-21, from_node: u20, to_node: u21, length_m: 680, gradient_permille: 1.4, speed_limit_kmh: 84}
  - {slug: up-22, from_node: u21, to_node: u22, length_m: 440, gradient_permille: 5, speed_limit_kmh: 84}
  - {slug: up-23, from_node: u22, to_node: u23, length_m: 370, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: up-24, from_node: u23, to_node: u24, length_m: 320, gradient_permille: -8, speed_limit_kmh: 84}
  - {slug: up-25, from_node: u24, to_node: u25, length_m: 238, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-26, from_node: u25, to_node: u26, length_m: 144, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: up-27, from_node: u26, to_node: u27, length_m: 148, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-28, from_node: u27, to_node: u28, length_m: 50, gradient_permille: 6, speed_limit_kmh: 84}
  - {slug: up-29, from_node: u28, to_node: u29, length_m: 250, gradient_permille: 6, speed_limit_kmh: 69}
  - {slug: up-30, from_node: u29, to_node: u30, length_m: 527, gradient_permille: -1, speed_limit_kmh: 69}
  - {slug: up-31, from_node: u30, to_node: u31, length_m: 103, gradient_permille: -1, speed_limit_kmh: 84}
  - {slug: up-32, from_node: u31, to_node: u32, length_m: 620, gradient_permille: 1.5, speed_limit_kmh: 84}
  - {slug: up-33, from_node: u32, to_node: u33, length_m: 400, gradient_permille: -0.5, speed_limit_kmh: 84}
  - {slug: up-34, from_node: u33, to_node: u34, length_m: 95, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-35, from_node: u34, to_node: u35, length_m: 142, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: up-36, from_node: u35, to_node: u36, length_m: 173, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-37, from_node: u36, to_node: u37, length_m: 380, gradient_permille: -1.8, speed_limit_kmh: 84}
  - {slug: up-38, from_node: u37, to_node: u38, length_m: 620, gradient_permille: 3.5, speed_limit_kmh: 84}
  - {slug: up-39, from_node: u38, to_node: u39, length_m: 39, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-40, from_node: u39, to_node: u40, length_m: 144, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: up-41, from_node: u40, to_node: u41, length_m: 107, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-42, from_node: u41, to_node: u42, length_m: 400, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: up-43, from_node: u42, to_node: u43, length_m: 560, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: up-44, from_node: u43, to_node: u44, length_m: 69, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-45, from_node: u44, to_node: u45, length_m: 142, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: up-46, from_node: u45, to_node: u46, length_m: 49, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-47, from_node: u46, to_node: u47, length_m: 480, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: up-48, from_node: u47, to_node: u48, length_m: 320, gradient_permille: 5, speed_limit_kmh: 84}
  - {slug: up-49, from_node: u48, to_node: u49, length_m: 440, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: up-50, from_node: u49, to_node: u50, length_m: 107, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-51, from_node: u50, to_node: u51, length_m: 143, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: up-52, from_node: u51, to_node: u52, length_m: 80, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-53, from_node: u52, to_node: u53, length_m: 290, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: up-54, from_node: u53, to_node: u54, length_m: 370, gradient_permille: 5, speed_limit_kmh: 84}
  - {slug: up-55, from_node: u54, to_node: u55, length_m: 111, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-56, from_node: u55, to_node: u56, length_m: 143, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: up-57, from_node: u56, to_node: u57, length_m: 447, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-58, from_node: u57, to_node: u58, length_m: 260, gradient_permille: 9, speed_limit_kmh: 84}
  - {slug: up-59, from_node: u58, to_node: u59, length_m: 265, gradient_permille: -15.6, speed_limit_kmh: 84}
  - {slug: up-60, from_node: u59, to_node: u60, length_m: 380, gradient_permille: 2.8, speed_limit_kmh: 84}
  - {slug: up-61, from_node: u60, to_node: u61, length_m: 400, gradient_permille: 3.3, speed_limit_kmh: 84}
  - {slug: up-62, from_node: u61, to_node: u62, length_m: 89, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-63, from_node: u62, to_node: u63, length_m: 140, gradient_permille: 0, speed_limit_kmh: 60}
  - {slug: up-64, from_node: u63, to_node: u64, length_m: 91, gradient_permille: 0, speed_limit_kmh: 74}
  - {slug: up-65, from_node: u64, to_node: u65, length_m: 242, gradient_permille: -3.2, speed_limit_kmh: 74}
  - {slug: up-66, from_node: u65, to_node: u66, length_m: 8, gradient_permille: -3.2, speed_limit_kmh: 84}
  - {slug: up-67, from_node: u66, to_node: u67, length_m: 600, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: up-68, from_node: u67, to_node: u68, length_m: 400, gradient_permille: 0, speed_limit_kmh: 84}
  - {slug: up-69, from_node: u68, to_node: u69, length_m: 600, gradient_permille: -24, speed_limit_kmh: 84}
  - {slug: up-70, from_node: u69, to_node: u70, length_m: 260, gradient_permille: -20.4, speed_limit_kmh: 84}
  - {slug: up-71, from_node: u70, to_node: u71, length_m: 22, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: up-72, from_node: u71, to_node: u72, length_m: 138, gradient_permille: 2, speed_limit_kmh: 60}
  - {slug: up-73, from_node: u72, to_node: u73, length_m: 210, gradient_permille: 2, speed_limit_kmh: 84}
  - {slug: up-74, from_node: u73, to_node: u74, length_m: 36, gradient_permille: 8.2, speed_limit_kmh: 84}
  - {slug: up-75, from_node: u74, to_node: u75, length_m: 364, gradient_permille: 8.2, speed_limit_kmh: 74}
  - {slug: up-76, from_node: u75, to_node: u76, length_m: 373, gradient_permille: -3, speed_limit_kmh: 74}
  - {slug: up-77, from_node: u76, to_node: u77, length_m: 27, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: up-78, from_node: u77, to_node: u78, length_m: 127, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: up-79, from_node: u78, to_node: u79, length_m: 142, gradient_permille: -2, speed_limit_kmh: 60}
  - {slug: up-80, from_node: u79, to_node: u80, length_m: 1, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: up-81, from_node: u80, to_node: u81, length_m: 620, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: up-82, from_node: u81, to_node: u82, length_m: 510, gradient_permille: -8, speed_limit_kmh: 84}
  - {slug: up-83, from_node: u82, to_node: u83, length_m: 209, gradient_permille: 3, speed_limit_kmh: 84}
  - {slug: up-84, from_node: u83, to_node: u84, length_m: 191, gradient_permille: 3, speed_limit_kmh: 65}
  - {slug: up-85, from_node: u84, to_node: u85, length_m: 490, gradient_permille: 10.4, speed_limit_kmh: 65}
  - {slug: up-86, from_node: u85, to_node: u86, length_m: 10, gradient_permille: 10.4, speed_limit_kmh: 84}
  - {slug: up-87, from_node: u86, to_node: u87, length_m: 310, gradient_permille: -3, speed_limit_kmh: 84}
  - {slug: up-88, from_node: u87, to_node: u88, length_m: 10, gradient_permille: -2, speed_limit_kmh: 84}
  - {slug: up-89, from_node: u88, to_node: up-end, length_m: 420, gradient_permille: -2, speed_limit_kmh: 50}
stations:
  - slug: songjiazhuang
    name: Songjiazhuang
    name_ko: 쑹자좡
    platforms:
      - {slug: songjiazhuang-down, name: Down, name_ko: 하행, track: down-1, stop_mark_m: 267.53, length_m: 126}
      - {slug: songjiazhuang-up, name: Up, name_ko: 상행, track: up-89, stop_mark_m: 266.93, length_m: 126}
  - slug: xiaocun
    name: Xiaocun
    name_ko: 샤오춘
    platforms:
      - {slug: xiaocun-down, name: Down, name_ko: 하행, track: down-11, stop_mark_m: 127.53, length_m: 126}
      - {slug: xiaocun-up, name: Up, name_ko: 상행, track: up-79, stop_mark_m: 128.93, length_m: 126}
  - slug: xiaohongmen
    name: Xiaohongmen
    name_ko: 샤오훙먼
    platforms:
      - {slug: xiaohongmen-down, name: Down, name_ko: 하행, track: down-18, stop_mark_m: 123.53, length_m: 126}
      - {slug: xiaohongmen-up, name: Up, name_ko: 상행, track: up-72, stop_mark_m: 128.93, length_m: 126}
  - slug: jiugong
    name: Jiugong
    name_ko: 주궁
    platforms:
      - {slug: jiugong-down, name: Down, name_ko: 하행, track: down-27, stop_mark_m: 128.53, length_m: 126}
      - {slug: jiugong-up, name: Up, name_ko: 상행, track: up-63, stop_mark_m: 125.93, length_m: 126}
  - slug: yizhuangqiao
    name: Yizhuangqiao
    name_ko: 이좡차오
    platforms:
      - {slug: yizhuangqiao-down, name: Down, name_ko: 하행, track: down-34, stop_mark_m: 129.53, length_m: 126}
      - {slug: yizhuangqiao-up, name: Up, name_ko: 상행, track: up-56, stop_mark_m: 127.93, length_m: 126}
  - slug: culture-park
    name: Yizhuang Culture Park
    name_ko: 이좡문화원
    platforms:
      - {slug: culture-park-down, name: Down, name_ko: 하행, track: down-39, stop_mark_m: 128.53, length_m: 126}
      - {slug: culture-park-up, name: Up, name_ko: 상행, track: up-51, stop_mark_m: 128.93, length_m: 126}
  - slug: wanyuanjie
    name: Wanyuanjie
    name_ko: 완위안제
    platforms:
      - {slug: wanyuanjie-down, name: Down, name_ko: 하행, track: down-45, stop_mark_m: 127.53, length_m: 126}
      - {slug: wanyuanjie-up, name: Up, name_ko: 상행, track: up-45, stop_mark_m: 128.93, length_m: 126}
  - slug: rongjingdongjie
    name: Rongjingdongjie
    name_ko: 룽징둥제
    platforms:
      - {slug: rongjingdongjie-down, name: Down, name_ko: 하행, track: down-50, stop_mark_m: 129.53, length_m: 126}
      - {slug: rongjingdongjie-up, name: Up, name_ko: 상행, track: up-40, stop_mark_m: 128.93, length_m: 126}
  - slug: rongchangdongjie
    name: Rongchangdongjie
    name_ko: 룽창둥제
    platforms:
      - {slug: rongchangdongjie-down, name: Down, name_ko: 하행, track: down-55, stop_mark_m: 127.53, length_m: 126}
      - {slug: rongchangdongjie-up, name: Up, name_ko: 상행, track: up-35, stop_mark_m: 128.93, length_m: 126}
  - slug: tongjinanlu
    name: Tongjinanlu
    name_ko: 퉁지난루
    platforms:
      - {slug: tongjinanlu-down, name: Down, name_ko: 하행, track: down-64, stop_mark_m: 130.53, length_m: 126}
      - {slug: tongjinanlu-up, name: Up, name_ko: 상행, track: up-26, stop_mark_m: 127.93, length_m: 126}
  - slug: jinghailu
    name: Jinghailu
    name_ko: 징하이루
    platforms:
      - {slug: jinghailu-down, name: Down, name_ko: 하행, track: down-71, stop_mark_m: 128.53, length_m: 126}
      - {slug: jinghailu-up, name: Up, name_ko: 상행, track: up-19, stop_mark_m: 127.93, length_m: 126}
  - slug: ciqunan
    name: Ciqunan
    name_ko: 츠취난
    platforms:
      - {slug: ciqunan-down, name: Down, name_ko: 하행, track: down-78, stop_mark_m: 123.53, length_m: 126}
      - {slug: ciqunan-up, name: Up, name_ko: 상행, track: up-12, stop_mark_m: 128.93, length_m: 126}
  - slug: ciqu
    name: Ciqu
    name_ko: 츠취
    platforms:
      - {slug: ciqu-down, name: Down, name_ko: 하행, track: down-83, stop_mark_m: 127.53, length_m: 126}
      - {slug: ciqu-up, name: Up, name_ko: 상행, track: up-7, stop_mark_m: 128.93, length_m: 126}
  - slug: railway-station
    name: Yizhuang Railway Station
    name_ko: 이좡역
    platforms:
      - {slug: railway-station-down, name: Down, name_ko: 하행, track: down-89, stop_mark_m: 129.53, length_m: 126}
      - {slug: railway-station-up, name: Up, name_ko: 상행, track: up-1, stop_mark_m: 266.93, length_m: 126}
services:
  - slug: down
    name: Down, for Yizhuang Railway Station
    name_ko: 하행 이좡역 방면
    origin: down-start
    destination: down-end
    headway_s: 300
    stops:
      - songjiazhuang-down
      - xiaocun-down
      - xiaohongmen-down
      - jiugong-down
      - yizhuangqiao-down
      - culture-park-down
      - wanyuanjie-down
      - rongjingdongjie-down
      - rongchangdongjie-down
      - tongjinanlu-down
      - jinghailu-down
      - ciqunan-down
      - ciqu-down
      - railway-station-down
  - slug: up
    name: Up, for Songjiazhuang
    name_ko: 상행 쑹자좡 방면
    origin: up-start
    destination: up-end
    headway_s: 300
    stops:
      - railway-station-up
      - ciqu-up
      - ciqunan-up
      - jinghailu-up
      - tongjinanlu-up
      - rongchangdongjie-up
      - rongjingdongjie-up
      - wanyuanjie-up
      - culture-park-up
      - yizhuangqiao-up
      - jiugong-up
      - xiaohongmen-up
      - xiaocun-up
      - songjiazhuang-up
