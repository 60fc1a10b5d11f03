"""Makes this version's data folder, with what the API then answers: `python -m tests.released.make`. Never edit one."""

import json
import shutil
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.browser.pages import paused_run, step
from tests.field_logs import simulated_log
from tests.imports import LIST
from tests.runs import INNER, driverless, inject, scenario
from tests.service_process import Service, eventually

OF_A_RUN = ("", "/events?limit=5000", "/alarms?normal=true", "/layout", "/frame", "/frame?t_s=45")
OF_A_SIMULATION = ("/scenario", "/actions", "/calls", "/report", "/trace?train=2001&to_s=40&span_s=1")


def fill(service):
    """Returns the paths that read it all."""

    def post(path, **given):
        return service.api.post(path, **given).raise_for_status().json()

    service.command("user", "watcher", "--role", "viewer")
    post("/imports?slug=mine", content=LIST)
    legacy = scenario(inject("psd_fails_to_open", INNER), options={"door_lamp_circuit": "legacy"}, duration_s=130)
    ended = service.ended(service.begin(legacy))["id"]
    alarm = service.api.get(f"/runs/{ended}/alarms").json()["alarms"][0]
    post(f"/runs/{ended}/alarms/{alarm['id']}/acknowledge")
    branch = service.ended(post(f"/runs/{ended}/branch", json={"at_s": 30})["id"])["id"]
    paused = paused_run(service, scenario(trains=[driverless()]))
    step(service, paused, 20)
    post(f"/runs/{paused}/actions", json={"do": "inject", "fault": "laser_failed", "target": INNER})
    step(service, paused, 30)
    shadow = service.ended(post(f"/shadows?platform={INNER}", content=simulated_log(count=1)[0])["id"])["id"]
    sweep = {"scenario": scenario(), "seeds": 2, "until": "first_halt", "vary": {"tolerance_mm": [400, 600]}}
    study = f"/studies/{post('/studies', json=sweep)['id']}"
    eventually(lambda: service.api.get(study).json()["result"])
    return [
        *(f"/runs/{run_id}{part}" for run_id in (ended, paused) for part in (*OF_A_RUN, *OF_A_SIMULATION)),
        *(f"/runs/{run_id}{part}" for run_id in (branch, shadow) for part in OF_A_RUN),
        *(f"/shadows/{shadow}", study, f"{study}/cases", f"{study}/cases/0/scenario"),
        *("/runs", "/audit", "/lines/mine", "/lines/mine/history"),
    ]


def main():
    folder = Path(__file__).parent / version("station-twin")
    (folder / "data").mkdir(parents=True)
    with TemporaryDirectory() as work, Service(Path(work) / "data", "--no-demo") as service:
        answers = {path: service.api.get(path).raise_for_status().json() for path in fill(service)}
        (folder / "answers.json").write_text(json.dumps(answers, ensure_ascii=False, separators=(",", ":")))
        service.command("export_line", "mine", "--output", folder / "line.yaml")
        service.command("backup", Path(work) / "copy")
        shutil.copyfile(Path(work) / "copy", folder / "data/twin.sqlite3")


if __name__ == "__main__":
    main()
