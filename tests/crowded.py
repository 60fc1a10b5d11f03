"""The terminus with a made-up demand: a small line that has passengers."""

from tests.runs import line_of


def crowded(**fields):
    flows = [
        {"origin": "park", "destination": "terminus", "people": [36_000]},
        {"origin": "terminus", "destination": "park", "people": [3_600]},
    ]
    line = line_of("terminus").model_dump(mode="json") | {"demands": [{"slug": "busy", "name": "Busy", "flows": flows}]}
    trains = [{"id": "A", "service": "one", "car_type": "gec"}]
    return {"line": line, "demand": "busy", "start_time": "08:02", "duration_s": 420, "trains": trains} | fields
