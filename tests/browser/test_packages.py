"""The product as pip installs it, outside the checkout and with no Node.js of the machine's."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from simulation.loading import compiled
from tests.browser.pages import logged_in, press
from tests.runs import IS_COMPILED
from tests.service_process import Service

ROOT = Path(__file__).parents[2]
PIP = (sys.executable, "-m", "pip", "--python")
UV_INSTALL = (sys.executable, "-m", "uv", "pip", "install", "--python")


def call(*command, cwd, **more):
    done = subprocess.run(command, cwd=cwd, env=os.environ | more, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    """Has the locked dependencies, and not the product."""
    folder = tmp_path_factory.mktemp("installed")
    call(sys.executable, "-m", "venv", "--without-pip", folder, cwd=folder)
    call(*UV_INSTALL, folder / "bin/python", "-r", ROOT / "requirements/run.txt", cwd=folder)
    return folder


@pytest.mark.long
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_a_working_dashboard(source, browser, venv, tmp_path):
    """The wheel takes the checkout's compiled engine, and the other copy stays plain, to spare two compilations."""
    is_compiled, python = source == "wheel" and IS_COMPILED, venv / "bin/python"
    building = {"TWIN_BUILD_DIR": str(compiled.BUILD), "TWIN_COMPILE": str(int(is_compiled))}
    if source == "wheel":
        # By way of the source distribution, which must therefore be whole too.
        call(sys.executable, "-m", "build", "--installer", "uv", "--outdir", tmp_path, ROOT, cwd=tmp_path, **building)
        [package] = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("not a git checkout")
    call(*PIP, python, "uninstall", "--yes", "station-twin", cwd=tmp_path)
    call(*PIP, python, "install", "--no-compile", package, cwd=tmp_path, **building)
    engine = call(python, "-I", "-c", "from simulation.engine import world; print(world.__file__)", cwd=tmp_path)
    assert (engine.startswith(str(venv)), engine.endswith(".so\n")) == (True, is_compiled)
    with Service(tmp_path / "data", program=venv / "bin/station-twin") as service, logged_in(browser, service) as page:
        expect(page.locator("[data-status]")).to_contain_text("running")
        expect(page.locator(".device [data-doors]")).to_have_count(86)
        page.get_by_label("Speed", exact=True).select_option("50")
        expect(page.locator(".mini-board.lit").first).to_be_visible()
        press(page, "한국어")
        expect(page.get_by_role("button", name="English")).to_be_visible()
        expect(page.locator("[data-status]")).to_contain_text(re.compile("[가-힣]"))
        page.goto("/admin/")
        expect(page.locator("#header")).to_have_css("background-color", "rgb(43, 51, 59)")
