"""The command line, as real processes."""

import json
import stat

import pytest

from tests.runs import INNER, hapjeong, inject, scenario, train
from tests.service_process import command

LEGACY = scenario(inject("psd_fails_to_open", INNER), options={"door_lamp_circuit": "legacy"})


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return tmp_path_factory.mktemp("commands") / "data"


@pytest.fixture
def simulate(data, tmp_path):
    def run(content, *arguments):
        path = tmp_path / "scenario.yaml"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return command(data, "simulate", path, *arguments)

    return run


def test_token_prints_a_token_and_nothing_else_on_an_empty_folder(tmp_path):
    done = command(tmp_path / "data", "token", "admin")
    assert (done.returncode, done.stderr, len(done.stdout.split())) == (0, "", 1)
    assert not any(done.stdout.strip().encode() in path.read_bytes() for path in (tmp_path / "data").iterdir())
    assert stat.S_IMODE((tmp_path / "data/secret-key").stat().st_mode) == 0o600


def test_simulate_prints_a_table_by_default(simulate):
    done = simulate(scenario(trains=[train(id="[red]1", halts_mm=[-630, 0])], duration_s=120))
    assert done.returncode == 0
    assert all(text in done.stdout for text in ("[red]1", INNER, "-630 mm short", "+0 mm good", "PASSED", "digest"))


def test_simulate_gives_one_json_document_and_the_events_as_lines(simulate, tmp_path):
    done = simulate(
        LEGACY | {"expect": {"hazards": ["departed_psd_unopened"]}}, "--json", "--events", tmp_path / "events"
    )
    result, events = json.loads(done.stdout), [*map(json.loads, (tmp_path / "events").read_text().splitlines())]
    assert (done.returncode, result["passed"], result["sim_s"]) == (0, True, 100)
    assert [event["seq"] for event in events] == [*range(1, len(events) + 1)]
    assert [e["t_s"] for e in events if e["level"] == "hazard"] == [result["hazards"][0]["t_s"]]


def test_an_unmet_expectation_exits_with_1(simulate):
    assert simulate(LEGACY).returncode == simulate(scenario(expect={"hazards": ["collision"]})).returncode == 1


def test_a_line_may_be_a_file_beside_the_scenario(simulate, tmp_path):
    (tmp_path / "mine.yaml").write_text(
        json.dumps(hapjeong({"slug": "mine"}, car_types=[])).replace(f'["{INNER}"]', '["mine"]')
    )
    assert json.loads(simulate(scenario(line="mine.yaml"), "--json").stdout)["calls"][0]["platform"] == "mine"


@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        ("line: [", [], "line 1, column 8: is not valid YAML"),
        (scenario(line="hapjong"), [], "line: unknown line 'hapjong'; did you mean 'hapjeong'?"),
        (scenario(line="gone.yaml"), [], "line: gone.yaml: cannot be read: No such file"),
        (scenario(duration_s=None, speed=1), [], "duration_s: is required"),
        (scenario(trains=[train(car_type="gek")]), ["--json"], "trains[0].car_type: unknown car type 'gek'"),
        (scenario(), ["--events", "/no/such/folder/events"], "--events: /no/such/folder/events cannot be written"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_place_and_the_cause(simulate, content, arguments, message):
    done = simulate(content, *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "variables", "message"),
    [
        (["simulat"], {}, "did you mean 'simulate'?"),
        (["simulate", "legacy-lam"], {}, "did you mean 'legacy-lamp'?"),
        (["token", "admn"], {}, "did you mean 'admin'?"),
        (["user", "no spaces"], {}, "USER: Enter a valid username"),
        (["token", "admin"], {"DATABASE_URL": "mysql://x"}, "DATABASE_URL: should begin with"),
        (["token", "admin"], {"TWIN_LIVE_SLOTS": "many"}, "TWIN_LIVE_SLOTS: should be a whole number"),
        (["token", "admin"], {"TWIN_DATA_DIR": "/dev/null/x"}, "TWIN_DATA_DIR: cannot make the folder"),
        (["up", "--port", "0"], {"REDIS_URL": "unix:///no/such/socket"}, "REDIS_URL: Redis does not answer"),
    ],
)
def test_a_bad_command_or_setting_exits_with_2(data, arguments, variables, message):
    done = command(data, *arguments, **variables)
    assert done.returncode == 2
    assert message in done.stderr


def test_simulate_prints_warnings_and_the_trains_that_never_entered(simulate):
    assert "WARNING No train" in simulate(scenario(trains=[], duration_s=1)).stdout
    stuck = inject("radio_loss", "2001", rate=1)
    done = simulate(scenario(stuck, trains=[train(), train(id="[b]2", depart_s=1)], duration_s=70))
    assert "NOT ENTERED [b]2: train 2001" in done.stdout
