format: 1
slug: seoul-line-2
name: Seoul Line 2
name_ko: 서울 2호선
notes: >-
  Published by Seoul Metro: the 43 stations of the loop and the distances between them, 48.8 km in all. Assumed: level,
  straight, 80 km/h track; standard side platforms everywhere; the balises; the three crossovers (51, 52, 53) and the
  turn-back siding at Sindorim (54, 55).
tracks:
  - {slug: to-euljiro-1-ga-inner, from_node: city-hall-inner-end, to_node: euljiro-1-ga-inner-end, length_m: 700}
  - {slug: to-euljiro-3-ga-inner, from_node: euljiro-1-ga-inner-end, to_node: euljiro-3-ga-inner-end, length_m: 800}
  - {slug: to-euljiro-4-ga-inner, from_node: euljiro-3-ga-inner-end, to_node: euljiro-4-ga-inner-end, length_m: 600}
  - {slug: to-dongdaemun-park-inner, from_node: euljiro-4-ga-inner-end, to_node: dongdaemun-park-inner-end, length_m: 1000}
  - {slug: to-sindang-inner, from_node: dongdaemun-park-inner-end, to_node: sindang-inner-end, length_m: 900}
  - {slug: to-sangwangsimni-inner, from_node: sindang-inner-end, to_node: sangwangsimni-inner-end, length_m: 900}
  - {slug: to-wangsimni-inner, from_node: sangwangsimni-inner-end, to_node: wangsimni-inner-end, length_m: 800}
  - {slug: to-hanyang-inner, from_node: wangsimni-inner-end, to_node: hanyang-inner-end, length_m: 1000}
  - {slug: to-ttukseom-inner, from_node: hanyang-inner-end, to_node: ttukseom-inner-end, length_m: 1100}
  - {slug: to-seongsu-inner, from_node: ttukseom-inner-end, to_node: seongsu-inner-end, length_m: 800}
  - {slug: to-konkuk-inner, from_node: seongsu-inner-end, to_node: konkuk-inner-end, length_m: 1200}
  - {slug: to-guui-inner, from_node: konkuk-inner-end, to_node: guui-inner-end, length_m: 1600}
  - {slug: from-guui-inner, from_node: guui-inner-end, to_node: at-51A, length_m: 392}
  - {slug: turn-51A, from_node: at-51A, to_node: past-51A, length_m: 320, two_way: true, turn_back: true}
  - {slug: to-gangbyeon-inner, from_node: past-51A, to_node: gangbyeon-inner-end, length_m: 188}
  - {slug: to-jamsillaru-inner, from_node: gangbyeon-inner-end, to_node: jamsillaru-inner-end, length_m: 1800}
  - {slug: to-jamsil-inner, from_node: jamsillaru-inner-end, to_node: jamsil-inner-end, length_m: 1000}
  - {slug: to-jamsilsaenae-inner, from_node: jamsil-inner-end, to_node: jamsilsaenae-inner-end, length_m: 1200}
  - {slug: to-sports-complex-inner, from_node: jamsilsaenae-inner-end, to_node: sports-complex-inner-end, length_m: 1200}
  - {slug: to-samseong-inner, from_node: sports-complex-inner-end, to_node: samseong-inner-end, length_m: 1000}
  - {slug: to-seolleung-inner, from_node: samseong-inner-end, to_node: seolleung-inner-end, length_m: 1300}
  - {slug: to-yeoksam-inner, from_node: seolleung-inner-end, to_node: yeoksam-inner-end, length_m: 1200}
  - {slug: to-gangnam-inner, from_node: yeoksam-inner-end, to_node: gangnam-inner-end, length_m: 800}
  - {slug: to-gyodae-inner, from_node: gangnam-inner-end, to_node: gyodae-inner-end, length_m: 1200}
  - {slug: to-seocho-inner, from_node: gyodae-inner-end, to_node: seocho-inner-end, length_m: 700}
  - {slug: to-bangbae-inner, from_node: seocho-inner-end, to_node: bangbae-inner-end, length_m: 1700}
  - {slug: from-bangbae-inner, from_node: bangbae-inner-end, to_node: at-52A, length_m: 742}
  - {slug: turn-52A, from_node: at-52A, to_node: past-52A, length_m: 320, two_way: true, turn_back: true}
  - {slug: to-sadang-inner, from_node: past-52A, to_node: sadang-inner-end, length_m: 538}
  - {slug: to-nakseongdae-inner, from_node: sadang-inner-end, to_node: nakseongdae-inner-end, length_m: 1700}
  - {slug: to-seoul-university-inner, from_node: nakseongdae-inner-end, to_node: seoul-university-inner-end, length_m: 1000}
  - {slug: to-bongcheon-inner, from_node: seoul-university-inner-end, to_node: bongcheon-inner-end, length_m: 1000}
  - {slug: to-sillim-inner, from_node: bongcheon-inner-end, to_node: sillim-inner-end, length_m: 1100}
  - {slug: to-sindaebang-inner, from_node: sillim-inner-end, to_node: sindaebang-inner-end, length_m: 1800}
  - {slug: to-guro-digital-inner, from_node: sindaebang-inner-end, to_node: guro-digital-inner-end, length_m: 1100}
  - {slug: to-daerim-inner, from_node: guro-digital-inner-end, to_node: daerim-inner-end, length_m: 1100}
  - {slug: to-sindorim-inner, from_node: daerim-inner-end, to_node: sindorim-inner-end, length_m: 1800}
  - {slug: from-sindorim-inner, from_node: sindorim-inner-end, to_node: at-54A, length_m: 120}
  - {slug: to-mullae-inner, from_node: at-54A, to_node: mullae-inner-end, length_m: 1080}
  - {slug: to-yeongdeungpo-inner, from_node: mullae-inner-end, to_node: yeongdeungpo-inner-end, length_m: 900}
  - {slug: to-dangsan-inner, from_node: yeongdeungpo-inner-end, to_node: dangsan-inner-end, length_m: 1100}
  - {slug: from-dangsan-inner, from_node: dangsan-inner-end, to_node: at-53A, length_m: 942}
  - {slug: turn-53A, from_node: at-53A, to_node: past-53A, length_m: 320, two_way: true, turn_back: true}
  - {slug: to-hapjeong-inner, from_node: past-53A, to_node: hapjeong-inner-end, length_m: 738}
  - {slug: to-hongik-inner, from_node: hapjeong-inner-end, to_node: hongik-inner-end, length_m: 1100}
  - {slug: to-sinchon-inner, from_node: hongik-inner-end, to_node: sinchon-inner-end, length_m: 1300}
  - {slug: to-ewha-inner, from_node: sinchon-inner-end, to_node: ewha-inner-end, length_m: 800}
  - {slug: to-ahyeon-inner, from_node: ewha-inner-end, to_node: ahyeon-inner-end, length_m: 900}
  - {slug: to-chungjeongno-inner, from_node: ahyeon-inner-end, to_node: chungjeongno-inner-end, length_m: 800}
  - {slug: to-city-hall-inner, from_node: chungjeongno-inner-end, to_node: city-hall-inner-end, length_m: 1100}
  - {slug: to-chungjeongno-outer, from_node: city-hall-outer-end, to_node: chungjeongno-outer-end, length_m: 1100}
  - {slug: to-ahyeon-outer, from_node: chungjeongno-outer-end, to_node: ahyeon-outer-end, length_m: 800}
  - {slug: to-ewha-outer, from_node: ahyeon-outer-end, to_node: ewha-outer-end, length_m: 900}
  - {slug: to-sinchon-outer, from_node: ewha-outer-end, to_node: sinchon-outer-end, length_m: 800}
  - {slug: to-hongik-outer, from_node: sinchon-outer-end, to_node: hongik-outer-end, length_m: 1300}
  - {slug: to-hapjeong-outer, from_node: hongik-outer-end, to_node: hapjeong-outer-end, length_m: 1100}
  - {slug: from-hapjeong-outer, from_node: hapjeong-outer-end, to_node: at-53B, length_m: 943}
  - {slug: turn-53B, from_node: at-53B, to_node: past-53B, length_m: 320, two_way: true, turn_back: true}
  - {slug: to-dangsan-outer, from_node: past-53B, to_node: dangsan-outer-end, length_m: 737}
  - {slug: to-yeongdeungpo-outer, from_node: dangsan-outer-end, to_node: yeongdeungpo-outer-end, length_m: 1100}
  - {slug: to-mullae-outer, from_node: yeongdeungpo-outer-end, to_node: mullae-outer-end, length_m: 900}
  - {slug: from-mullae-outer, from_node: mullae-outer-end, to_node: at-54B, length_m: 875}
  - {slug: to-sindorim-outer, from_node: at-54B, to_node: sindorim-outer-end, length_m: 325}
  - {slug: to-daerim-outer, from_node: sindorim-outer-end, to_node: daerim-outer-end, length_m: 1800}
  - {slug: to-guro-digital-outer, from_node: daerim-outer-end, to_node: guro-digital-outer-end, length_m: 1100}
  - {slug: to-sindaebang-outer, from_node: guro-digital-outer-end, to_node: sindaebang-outer-end, length_m: 1100}
  - {slug: to-sillim-outer, from_node: sindaebang-outer-end, to_node: sillim-outer-end, length_m: 1800}
  - {slug: to-bongcheon-outer, from_node: sillim-outer-end, to_node: bongcheon-outer-end, length_m: 1100}
  - {slug: to-seoul-university-outer, from_node: bongcheon-outer-end, to_node: seoul-university-outer-end, length_m: 1000}
  - {slug: to-nakseongdae-outer, from_node: seoul-university-outer-end, to_node: nakseongdae-outer-end, length_m: 1000}
  - {slug: to-sadang-outer, from_node: nakseongdae-outer-end, to_node: sadang-outer-end, length_m: 1700}
  - {slug: from-sadang-outer, from_node: sadang-outer-end, to_node: at-52B, length_m: 743}
  - {slug: turn-52B, from_node: at-52B, to_node: past-52B, length_m: 320, two_way: true, turn_back: true}
  - {slug: to-bangbae-outer, from_node: past-52B, to_node: bangbae-outer-end, length_m: 537}
  - {slug: to-seocho-outer, from_node: bangbae-outer-end, to_node: seocho-outer-end, length_m: 1700}
  - {slug: to-gyodae-outer, from_node: seocho-outer-end, to_node: gyodae-outer-end, length_m: 700}
  - {slug: to-gangnam-outer, from_node: gyodae-outer-end, to_node: gangnam-outer-end, length_m: 1200}
  - {slug: to-yeoksam-outer, from_node: gangnam-outer-end, to_node: yeoksam-outer-end, length_m: 800}
  - {slug: to-seolleung-outer, from_node: yeoksam-outer-end, to_node: seolleung-outer-end, length_m: 1200}
  - {slug: to-samseong-outer, from_node: seolleung-outer-end, to_node: samseong-outer-end, length_m: 1300}
  - {slug: to-sports-complex-outer, from_node: samseong-outer-end, to_node: sports-complex-outer-end, length_m: 1000}
  - {slug: to-jamsilsaenae-outer, from_node: sports-complex-outer-end, to_node: jamsilsaenae-outer-end, length_m: 1200}
  - {slug: to-jamsil-outer, from_node: jamsilsaenae-outer-end, to_node: jamsil-outer-end, length_m: 1200}
  - {slug: to-jamsillaru-outer, from_node: jamsil-outer-end, to_node: jamsillaru-outer-end, length_m: 1000}
  - {slug: to-gangbyeon-outer, from_node: jamsillaru-outer-end, to_node: gangbyeon-outer-end, length_m: 1800}
  - {slug: from-gangbyeon-outer, from_node: gangbyeon-outer-end, to_node: at-51B, length_m: 393}
  - {slug: turn-51B, from_node: at-51B, to_node: past-51B, length_m: 320, two_way: true, turn_back: true}
  - {slug: to-guui-outer, from_node: past-51B, to_node: guui-outer-end, length_m: 187}
  - {slug: to-konkuk-outer, from_node: guui-outer-end, to_node: konkuk-outer-end, length_m: 1600}
  - {slug: to-seongsu-outer, from_node: konkuk-outer-end, to_node: seongsu-outer-end, length_m: 1200}
  - {slug: to-ttukseom-outer, from_node: seongsu-outer-end, to_node: ttukseom-outer-end, length_m: 800}
  - {slug: to-hanyang-outer, from_node: ttukseom-outer-end, to_node: hanyang-outer-end, length_m: 1100}
  - {slug: to-wangsimni-outer, from_node: hanyang-outer-end, to_node: wangsimni-outer-end, length_m: 1000}
  - {slug: to-sangwangsimni-outer, from_node: wangsimni-outer-end, to_node: sangwangsimni-outer-end, length_m: 800}
  - {slug: to-sindang-outer, from_node: sangwangsimni-outer-end, to_node: sindang-outer-end, length_m: 900}
  - {slug: to-dongdaemun-park-outer, from_node: sindang-outer-end, to_node: dongdaemun-park-outer-end, length_m: 900}
  - {slug: to-euljiro-4-ga-outer, from_node: dongdaemun-park-outer-end, to_node: euljiro-4-ga-outer-end, length_m: 1000}
  - {slug: to-euljiro-3-ga-outer, from_node: euljiro-4-ga-outer-end, to_node: euljiro-3-ga-outer-end, length_m: 600}
  - {slug: to-euljiro-1-ga-outer, from_node: euljiro-3-ga-outer-end, to_node: euljiro-1-ga-outer-end, length_m: 800}
  - {slug: to-city-hall-outer, from_node: euljiro-1-ga-outer-end, to_node: city-hall-outer-end, length_m: 700}
  - {slug: crossover-51, from_node: at-51A, to_node: at-51B, length_m: 90, speed_limit_kmh: 35, two_way: true}
  - {slug: crossover-52, from_node: at-52A, to_node: at-52B, length_m: 90, speed_limit_kmh: 35, two_way: true}
  - {slug: crossover-53, from_node: at-53A, to_node: at-53B, length_m: 90, speed_limit_kmh: 35, two_way: true}
  - {slug: siding-in, from_node: at-54A, to_node: at-55, length_m: 80, speed_limit_kmh: 25}
  - {slug: siding-out, from_node: at-55, to_node: at-54B, length_m: 80, speed_limit_kmh: 25}
  - {slug: sindorim-siding, from_node: at-55, to_node: sindorim-buffer, length_m: 310, speed_limit_kmh: 25, two_way: true, turn_back: true}
balises:
  - {slug: TG-51A, track: turn-51A, position_m: 25}
  - {slug: TG-51B, track: turn-51B, position_m: 25}
  - {slug: TG-52A, track: turn-52A, position_m: 25}
  - {slug: TG-52B, track: turn-52B, position_m: 25}
  - {slug: TG-53A, track: turn-53A, position_m: 25}
  - {slug: TG-53B, track: turn-53B, position_m: 25}
  - {slug: TG-54A, track: from-sindorim-inner, position_m: 95}
  - {slug: TG-54B, track: to-sindorim-outer, position_m: 25}
  - {slug: TG-55, track: sindorim-siding, position_m: 25}
points:
  - {slug: "51A", toe_track: turn-51A, normal_track: from-guui-inner, reverse_track: crossover-51, tag: TG-51A, area_start_m: 20, area_end_m: 55}
  - {slug: "51B", toe_track: turn-51B, normal_track: from-gangbyeon-outer, reverse_track: crossover-51, tag: TG-51B, area_start_m: 20, area_end_m: 55}
  - {slug: "52A", toe_track: turn-52A, normal_track: from-bangbae-inner, reverse_track: crossover-52, tag: TG-52A, area_start_m: 20, area_end_m: 55}
  - {slug: "52B", toe_track: turn-52B, normal_track: from-sadang-outer, reverse_track: crossover-52, tag: TG-52B, area_start_m: 20, area_end_m: 55}
  - {slug: "53A", toe_track: turn-53A, normal_track: from-dangsan-inner, reverse_track: crossover-53, tag: TG-53A, area_start_m: 20, area_end_m: 55}
  - {slug: "53B", toe_track: turn-53B, normal_track: from-hapjeong-outer, reverse_track: crossover-53, tag: TG-53B, area_start_m: 20, area_end_m: 55}
  - {slug: "54A", toe_track: from-sindorim-inner, normal_track: to-mullae-inner, reverse_track: siding-in, tag: TG-54A, area_start_m: 20, area_end_m: 65}
  - {slug: "54B", toe_track: to-sindorim-outer, normal_track: from-mullae-outer, reverse_track: siding-out, tag: TG-54B, area_start_m: 20, area_end_m: 65}
  - {slug: "55", toe_track: sindorim-siding, normal_track: siding-in, reverse_track: siding-out, tag: TG-55, area_start_m: 20, area_end_m: 65}
stations:
  - slug: city-hall
    name: City Hall
    name_ko: 시청
    platforms:
      - {slug: city-hall-inner, name: Inner, name_ko: 내선, track: to-city-hall-inner, stop_mark_m: 1094.73}
      - {slug: city-hall-outer, name: Outer, name_ko: 외선, track: to-city-hall-outer, stop_mark_m: 694.73}
  - slug: euljiro-1-ga
    name: Euljiro 1-ga
    name_ko: 을지로입구
    platforms:
      - {slug: euljiro-1-ga-inner, name: Inner, name_ko: 내선, track: to-euljiro-1-ga-inner, stop_mark_m: 694.73}
      - {slug: euljiro-1-ga-outer, name: Outer, name_ko: 외선, track: to-euljiro-1-ga-outer, stop_mark_m: 794.73}
  - slug: euljiro-3-ga
    name: Euljiro 3-ga
    name_ko: 을지로3가
    platforms:
      - {slug: euljiro-3-ga-inner, name: Inner, name_ko: 내선, track: to-euljiro-3-ga-inner, stop_mark_m: 794.73}
      - {slug: euljiro-3-ga-outer, name: Outer, name_ko: 외선, track: to-euljiro-3-ga-outer, stop_mark_m: 594.73}
  - slug: euljiro-4-ga
    name: Euljiro 4-ga
    name_ko: 을지로4가
    platforms:
      - {slug: euljiro-4-ga-inner, name: Inner, name_ko: 내선, track: to-euljiro-4-ga-inner, stop_mark_m: 594.73}
      - {slug: euljiro-4-ga-outer, name: Outer, name_ko: 외선, track: to-euljiro-4-ga-outer, stop_mark_m: 994.73}
  - slug: dongdaemun-park
    name: Dongdaemun History & Culture Park
    name_ko: 동대문역사문화공원
    platforms:
      - {slug: dongdaemun-park-inner, name: Inner, name_ko: 내선, track: to-dongdaemun-park-inner, stop_mark_m: 994.73}
      - {slug: dongdaemun-park-outer, name: Outer, name_ko: 외선, track: to-dongdaemun-park-outer, stop_mark_m: 894.73}
  - slug: sindang
    name: Sindang
    name_ko: 신당
    platforms:
      - {slug: sindang-inner, name: Inner, name_ko: 내선, track: to-sindang-inner, stop_mark_m: 894.73}
      - {slug: sindang-outer, name: Outer, name_ko: 외선, track: to-sindang-outer, stop_mark_m: 894.73}
  - slug: sangwangsimni
    name: Sangwangsimni
    name_ko: 상왕십리
    platforms:
      - {slug: sangwangsimni-inner, name: Inner, name_ko: 내선, track: to-sangwangsimni-inner, stop_mark_m: 894.73}
      - {slug: sangwangsimni-outer, name: Outer, name_ko: 외선, track: to-sangwangsimni-outer, stop_mark_m: 794.73}
  - slug: wangsimni
    name: Wangsimni
    name_ko: 왕십리
    platforms:
      - {slug: wangsimni-inner, name: Inner, name_ko: 내선, track: to-wangsimni-inner, stop_mark_m: 794.73}
      - {slug: wangsimni-outer, name: Outer, name_ko: 외선, track: to-wangsimni-outer, stop_mark_m: 994.73}
  - slug: hanyang
    name: Hanyang University
    name_ko: 한양대
    platforms:
      - {slug: hanyang-inner, name: Inner, name_ko: 내선, track: to-hanyang-inner, stop_mark_m: 994.73}
      - {slug: hanyang-outer, name: Outer, name_ko: 외선, track: to-hanyang-outer, stop_mark_m: 1094.73}
  - slug: ttukseom
    name: Ttukseom
    name_ko: 뚝섬
    platforms:
      - {slug: ttukseom-inner, name: Inner, name_ko: 내선, track: to-ttukseom-inner, stop_mark_m: 1094.73}
      - {slug: ttukseom-outer, name: Outer, name_ko: 외선, track: to-ttukseom-outer, stop_mark_m: 794.73}
  - slug: seongsu
    name: Seongsu
    name_ko: 성수
    platforms:
      - {slug: seongsu-inner, name: Inner, name_ko: 내선, track: to-seongsu-inner, stop_mark_m: 794.73}
      - {slug: seongsu-outer, name: Outer, name_ko: 외선, track: to-seongsu-outer, stop_mark_m: 1194.73}
  - slug: konkuk
    name: Konkuk University
    name_ko: 건대입구
    platforms:
      - {slug: konkuk-inner, name: Inner, name_ko: 내선, track: to-konkuk-inner, stop_mark_m: 1194.73}
      - {slug: konkuk-outer, name: Outer, name_ko: 외선, track: to-konkuk-outer, stop_mark_m: 1594.73}
  - slug: guui
    name: Guui
    name_ko: 구의
    platforms:
      - {slug: guui-inner, name: Inner, name_ko: 내선, track: to-guui-inner, stop_mark_m: 1594.73}
      - {slug: guui-outer, name: Outer, name_ko: 외선, track: to-guui-outer, stop_mark_m: 181.73}
  - slug: gangbyeon
    name: Gangbyeon
    name_ko: 강변
    platforms:
      - {slug: gangbyeon-inner, name: Inner, name_ko: 내선, track: to-gangbyeon-inner, stop_mark_m: 182.73}
      - {slug: gangbyeon-outer, name: Outer, name_ko: 외선, track: to-gangbyeon-outer, stop_mark_m: 1794.73}
  - slug: jamsillaru
    name: Jamsillaru
    name_ko: 잠실나루
    platforms:
      - {slug: jamsillaru-inner, name: Inner, name_ko: 내선, track: to-jamsillaru-inner, stop_mark_m: 1794.73}
      - {slug: jamsillaru-outer, name: Outer, name_ko: 외선, track: to-jamsillaru-outer, stop_mark_m: 994.73}
  - slug: jamsil
    name: Jamsil
    name_ko: 잠실
    platforms:
      - {slug: jamsil-inner, name: Inner, name_ko: 내선, track: to-jamsil-inner, stop_mark_m: 994.73}
      - {slug: jamsil-outer, name: Outer, name_ko: 외선, track: to-jamsil-outer, stop_mark_m: 1194.73}
  - slug: jamsilsaenae
    name: Jamsilsaenae
    name_ko: 잠실새내
    platforms:
      - {slug: jamsilsaenae-inner, name: Inner, name_ko: 내선, track: to-jamsilsaenae-inner, stop_mark_m: 1194.73}
      - {slug: jamsilsaenae-outer, name: Outer, name_ko: 외선, track: to-jamsilsaenae-outer, stop_mark_m: 1194.73}
  - slug: sports-complex
    name: Sports Complex
    name_ko: 종합운동장
    platforms:
      - {slug: sports-complex-inner, name: Inner, name_ko: 내선, track: to-sports-complex-inner, stop_mark_m: 1194.73}
      - {slug: sports-complex-outer, name: Outer, name_ko: 외선, track: to-sports-complex-outer, stop_mark_m: 994.73}
  - slug: samseong
    name: Samseong
    name_ko: 삼성
    platforms:
      - {slug: samseong-inner, name: Inner, name_ko: 내선, track: to-samseong-inner, stop_mark_m: 994.73}
      - {slug: samseong-outer, name: Outer, name_ko: 외선, track: to-samseong-outer, stop_mark_m: 1294.73}
  - slug: seolleung
    name: Seolleung
    name_ko: 선릉
    platforms:
      - {slug: seolleung-inner, name: Inner, name_ko: 내선, track: to-seolleung-inner, stop_mark_m: 1294.73}
      - {slug: seolleung-outer, name: Outer, name_ko: 외선, track: to-seolleung-outer, stop_mark_m: 1194.73}
  - slug: yeoksam
    name: Yeoksam
    name_ko: 역삼
    platforms:
      - {slug: yeoksam-inner, name: Inner, name_ko: 내선, track: to-yeoksam-inner, stop_mark_m: 1194.73}
      - {slug: yeoksam-outer, name: Outer, name_ko: 외선, track: to-yeoksam-outer, stop_mark_m: 794.73}
  - slug: gangnam
    name: Gangnam
    name_ko: 강남
    platforms:
      - {slug: gangnam-inner, name: Inner, name_ko: 내선, track: to-gangnam-inner, stop_mark_m: 794.73}
      - {slug: gangnam-outer, name: Outer, name_ko: 외선, track: to-gangnam-outer, stop_mark_m: 1194.73}
  - slug: gyodae
    name: Seoul Nat'l Univ. of Education
    name_ko: 교대
    platforms:
      - {slug: gyodae-inner, name: Inner, name_ko: 내선, track: to-gyodae-inner, stop_mark_m: 1194.73}
      - {slug: gyodae-outer, name: Outer, name_ko: 외선, track: to-gyodae-outer, stop_mark_m: 694.73}
  - slug: seocho
    name: Seocho
    name_ko: 서초
    platforms:
      - {slug: seocho-inner, name: Inner, name_ko: 내선, track: to-seocho-inner, stop_mark_m: 694.73}
      - {slug: seocho-outer, name: Outer, name_ko: 외선, track: to-seocho-outer, stop_mark_m: 1694.73}
  - slug: bangbae
    name: Bangbae
    name_ko: 방배
    platforms:
      - {slug: bangbae-inner, name: Inner, name_ko: 내선, track: to-bangbae-inner, stop_mark_m: 1694.73}
      - {slug: bangbae-outer, name: Outer, name_ko: 외선, track: to-bangbae-outer, stop_mark_m: 531.73}
  - slug: sadang
    name: Sadang
    name_ko: 사당
    platforms:
      - {slug: sadang-inner, name: Inner, name_ko: 내선, track: to-sadang-inner, stop_mark_m: 532.73}
      - {slug: sadang-outer, name: Outer, name_ko: 외선, track: to-sadang-outer, stop_mark_m: 1694.73}
  - slug: nakseongdae
    name: Nakseongdae
    name_ko: 낙성대
    platforms:
      - {slug: nakseongdae-inner, name: Inner, name_ko: 내선, track: to-nakseongdae-inner, stop_mark_m: 1694.73}
      - {slug: nakseongdae-outer, name: Outer, name_ko: 외선, track: to-nakseongdae-outer, stop_mark_m: 994.73}
  - slug: seoul-university
    name: Seoul National University
    name_ko: 서울대입구
    platforms:
      - {slug: seoul-university-inner, name: Inner, name_ko: 내선, track: to-seoul-university-inner, stop_mark_m: 994.73}
      - {slug: seoul-university-outer, name: Outer, name_ko: 외선, track: to-seoul-university-outer, stop_mark_m: 994.73}
  - slug: bongcheon
    name: Bongcheon
    name_ko: 봉천
    platforms:
      - {slug: bongcheon-inner, name: Inner, name_ko: 내선, track: to-bongcheon-inner, stop_mark_m: 994.73}
      - {slug: bongcheon-outer, name: Outer, name_ko: 외선, track: to-bongcheon-outer, stop_mark_m: 1094.73}
  - slug: sillim
    name: Sillim
    name_ko: 신림
    platforms:
      - {slug: sillim-inner, name: Inner, name_ko: 내선, track: to-sillim-inner, stop_mark_m: 1094.73}
      - {slug: sillim-outer, name: Outer, name_ko: 외선, track: to-sillim-outer, stop_mark_m: 1794.73}
  - slug: sindaebang
    name: Sindaebang
    name_ko: 신대방
    platforms:
      - {slug: sindaebang-inner, name: Inner, name_ko: 내선, track: to-sindaebang-inner, stop_mark_m: 1794.73}
      - {slug: sindaebang-outer, name: Outer, name_ko: 외선, track: to-sindaebang-outer, stop_mark_m: 1094.73}
  - slug: guro-digital
    name: Guro Digital Complex
    name_ko: 구로디지털단지
    platforms:
      - {slug: guro-digital-inner, name: Inner, name_ko: 내선, track: to-guro-digital-inner, stop_mark_m: 1094.73}
      - {slug: guro-digital-outer, name: Outer, name_ko: 외선, track: to-guro-digital-outer, stop_mark_m: 1094.73}
  - slug: daerim
    name: Daerim
    name_ko: 대림
    platforms:
      - {slug: daerim-inner, name: Inner, name_ko: 내선, track: to-daerim-inner, stop_mark_m: 1094.73}
      - {slug: daerim-outer, name: Outer, name_ko: 외선, track: to-daerim-outer, stop_mark_m: 1794.73}
  - slug: sindorim
    name: Sindorim
    name_ko: 신도림
    platforms:
      - {slug: sindorim-inner, name: Inner, name_ko: 내선, track: to-sindorim-inner, stop_mark_m: 1794.73}
      - {slug: sindorim-outer, name: Outer, name_ko: 외선, track: to-sindorim-outer, stop_mark_m: 319.73}
  - slug: mullae
    name: Mullae
    name_ko: 문래
    platforms:
      - {slug: mullae-inner, name: Inner, name_ko: 내선, track: to-mullae-inner, stop_mark_m: 1074.73}
      - {slug: mullae-outer, name: Outer, name_ko: 외선, track: to-mullae-outer, stop_mark_m: 894.73}
  - slug: yeongdeungpo
    name: Yeongdeungpo-gu Office
    name_ko: 영등포구청
    platforms:
      - {slug: yeongdeungpo-inner, name: Inner, name_ko: 내선, track: to-yeongdeungpo-inner, stop_mark_m: 894.73}
      - {slug: yeongdeungpo-outer, name: Outer, name_ko: 외선, track: to-yeongdeungpo-outer, stop_mark_m: 1094.73}
  - slug: dangsan
    name: Dangsan
    name_ko: 당산
    platforms:
      - {slug: dangsan-inner, name: Inner, name_ko: 내선, track: to-dangsan-inner, stop_mark_m: 1094.73}
      - {slug: dangsan-outer, name: Outer, name_ko: 외선, track: to-dangsan-outer, stop_mark_m: 731.73}
  - slug: hapjeong
    name: Hapjeong
    name_ko: 합정
    platforms:
      - {slug: hapjeong-inner, name: Inner, name_ko: 내선, track: to-hapjeong-inner, stop_mark_m: 732.73}
      - {slug: hapjeong-outer, name: Outer, name_ko: 외선, track: to-hapjeong-outer, stop_mark_m: 1094.73}
  - slug: hongik
    name: Hongik University
    name_ko: 홍대입구
    platforms:
      - {slug: hongik-inner, name: Inner, name_ko: 내선, track: to-hongik-inner, stop_mark_m: 1094.73}
      - {slug: hongik-outer, name: Outer, name_ko: 외선, track: to-hongik-outer, stop_mark_m: 1294.73}
  - slug: sinchon
    name: Sinchon
    name_ko: 신촌
    platforms:
      - {slug: sinchon-inner, name: Inner, name_ko: 내선, track: to-sinchon-inner, stop_mark_m: 1294.73}
      - {slug: sinchon-outer, name: Outer, name_ko: 외선, track: to-sinchon-outer, stop_mark_m: 794.73}
  - slug: ewha
    name: Ewha Womans University
    name_ko: 이대
    platforms:
      - {slug: ewha-inner, name: Inner, name_ko: 내선, track: to-ewha-inner, stop_mark_m: 794.73}
      - {slug: ewha-outer, name: Outer, name_ko: 외선, track: to-ewha-outer, stop_mark_m: 894.73}
  - slug: ahyeon
    name: Ahyeon
    name_ko: 아현
    platforms:
      - {slug: ahyeon-inner, name: Inner, name_ko: 내선, track: to-ahyeon-inner, stop_mark_m: 894.73}
      - {slug: ahyeon-outer, name: Outer, name_ko: 외선, track: to-ahyeon-outer, stop_mark_m: 794.73}
  - slug: chungjeongno
    name: Chungjeongno
    name_ko: 충정로
    platforms:
      - {slug: chungjeongno-inner, name: Inner, name_ko: 내선, track: to-chungjeongno-inner, stop_mark_m: 794.73}
      - {slug: chungjeongno-outer, name: Outer, name_ko: 외선, track: to-chungjeongno-outer, stop_mark_m: 1094.73}
services:
  - slug: inner
    name: Inner circle
    name_ko: 내선순환
    origin: city-hall-inner-end
    destination: city-hall-inner-end
    stops: [
      euljiro-1-ga-inner, euljiro-3-ga-inner, euljiro-4-ga-inner, dongdaemun-park-inner, sindang-inner,
      sangwangsimni-inner, wangsimni-inner, hanyang-inner, ttukseom-inner, seongsu-inner, konkuk-inner, guui-inner,
      gangbyeon-inner, jamsillaru-inner, jamsil-inner, jamsilsaenae-inner, sports-complex-inner, samseong-inner,
      seolleung-inner, yeoksam-inner, gangnam-inner, gyodae-inner, seocho-inner, bangbae-inner, sadang-inner,
      nakseongdae-inner, seoul-university-inner, bongcheon-inner, sillim-inner, sindaebang-inner, guro-digital-inner,
      daerim-inner, sindorim-inner, mullae-inner, yeongdeungpo-inner, dangsan-inner, hapjeong-inner, hongik-inner,
      sinchon-inner, ewha-inner, ahyeon-inner, chungjeongno-inner, city-hall-inner
    ]
  - slug: outer
    name: Outer circle
    name_ko: 외선순환
    origin: city-hall-outer-end
    destination: city-hall-outer-end
    stops: [
      chungjeongno-outer, ahyeon-outer, ewha-outer, sinchon-outer, hongik-outer, hapjeong-outer, dangsan-outer,
      yeongdeungpo-outer, mullae-outer, sindorim-outer, daerim-outer, guro-digital-outer, sindaebang-outer,
      sillim-outer, bongcheon-outer, seoul-university-outer, nakseongdae-outer, sadang-outer, bangbae-outer,
      seocho-outer, gyodae-outer, gangnam-outer, yeoksam-outer, seolleung-outer, samseong-outer, sports-complex-outer,
      jamsilsaenae-outer, jamsil-outer, jamsillaru-outer, gangbyeon-outer, guui-outer, konkuk-outer, seongsu-outer,
      ttukseom-outer, hanyang-outer, wangsimni-outer, sangwangsimni-outer, sindang-outer, dongdaemun-park-outer,
      euljiro-4-ga-outer, euljiro-3-ga-outer, euljiro-1-ga-outer, city-hall-outer
    ]
