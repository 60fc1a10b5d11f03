"""The product as pip installs it, outside the checkout and with no Node.js of the machine's."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.pages import logged_in, press
from tests.service_process import Service

ROOT = Path(__file__).parents[2]


def call(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    """Has the locked dependencies, and not the product."""
    folder = tmp_path_factory.mktemp("installed")
    call(sys.executable, "-m", "venv", folder, cwd=folder)
    call(folder / "bin/pip", "install", "-r", ROOT / "requirements/run.txt", cwd=folder)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_a_working_dashboard(source, browser, venv, tmp_path):
    if source == "wheel":
        # By way of the source distribution, which must therefore be whole too.
        call(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT, cwd=tmp_path)
        [package] = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("not a git checkout")
    call(venv / "bin/pip", "uninstall", "--yes", "station-twin", cwd=tmp_path)
    call(venv / "bin/pip", "install", package, cwd=tmp_path)
    with Service(tmp_path / "data", program=venv / "bin/station-twin") as service, logged_in(browser, service) as page:
        expect(page.locator("[data-status]")).to_contain_text("running")
        expect(page.locator(".mini-board.lit").first).to_be_visible()
        press(page, "한국어")
        expect(page.get_by_role("button", name="English")).to_be_visible()
        expect(page.locator("[data-status]")).to_contain_text(re.compile("[가-힣]"))
        page.goto("/admin/")
        expect(page.locator("#header")).to_have_css("background-color", "rgb(43, 51, 59)")
