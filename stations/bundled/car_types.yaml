# The front sensor group is centred 2,470 mm ahead of the first door. The noses are fitted to the sensor table of
# the stop-position paper: they stand 0, 190 and 220 mm past that centre. Everything else is the assumed default.
- {slug: gec, name: GEC, name_ko: GEC 전동차, nose_mm: 2660}
- {slug: long-nose, name: Long nose (synthetic), name_ko: 긴 선두부 (가상), nose_mm: 2820, synthetic: true}
- {slug: melco, name: MELCO, name_ko: MELCO 전동차, nose_mm: 2470}
- {slug: new, name: New stock, name_ko: 신조 전동차, nose_mm: 2690}
