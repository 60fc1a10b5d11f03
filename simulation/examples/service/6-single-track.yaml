name: "Trains cross on a single track"
description: >-
  Three trains work to and fro, and cross in the two loops. The run begins with two of them under way.
line: single-track
speed: 5
duration_s: 1200
timetable: morning
start_time: "06:13"
warm_start: true
