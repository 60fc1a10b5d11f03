import json

from simulation.models import Run, StoredEvent
from simulation.runs.archive import events_of, stored_event
from simulation.runs.event_text import deflated
from tests.simulation.conftest import Api

EVENT = {"t_s": 8.7, "level": "trace", "kind": "relay", "subject": "합정/K2", "message": "Relay up", "state": "up"}
REST = b'[8.7,"/K2","Relay up",{"state":"up"}]'


def test_each_form_of_a_row_gives_the_same_event(client_for):
    run = Run.objects.get(pk=Api(client_for("operator")).begin())
    rows = [stored_event(run, EVENT | {"seq": seq}) for seq in (1, 2, 3)]
    rows[1].deflated, rows[1].json = b"", REST.decode()
    rows[2].deflated, rows[2].json = b"", json.dumps(EVENT | {"seq": 3})
    StoredEvent.objects.bulk_create(rows)
    assert list(events_of(run.id)) == [EVENT | {"seq": seq} for seq in (1, 2, 3)]


def test_a_common_event_takes_half_its_room_or_less():
    assert len(deflated(REST)) <= len(REST) / 2
