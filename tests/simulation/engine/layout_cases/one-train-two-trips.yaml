line:
  slug: case
  tracks:
  - {slug: t, from_node: a, to_node: b, length_m: 1200}
  stations:
  - slug: p
    platforms:
    - {slug: p, track: t, stop_mark_m: 700}
  services:
  - slug: s
    origin: a
    destination: b
    stops: [p]
  timetables:
  - slug: t
    trips:
    - train: '101'
      service: s
      enters: 08:00
      departures: [08:02]
    - train: '101'
      service: s
      enters: 08:10
      departures: [08:12]
duration_s: 800
timetable: t
