"""A site's own log is given its point map on the upload page."""

from playwright.sync_api import expect

from stations.documents import read_file
from tests.browser.pages import press, serious
from tests.log_forms import csv_of, plain

SHARES_SERVICE = True
PLATFORM = "hapjeong-outer"


def choose(page, path):
    page.goto("/field")
    page.get_by_label("Line", exact=True).select_option("hapjeong")
    page.get_by_label("Platform", exact=True).select_option(PLATFORM)
    page.get_by_label("Field log").set_input_files(path)


def test_forty_doors_are_mapped_from_one_and_the_map_is_remembered(page, service, tmp_path):
    doors = [f"X{car:02}.{door}.LS" for car in range(1, 11) for door in range(1, 5)]
    rows = [
        (at.strftime("03/04/2026 %H:%M:%S.%f"), code, (1 - closed) * 4, "<b>x</b>", *[psd] * len(doors))
        for at, code, psd, closed in plain()
    ]
    path = tmp_path / "site.csv"
    path.write_text(csv_of(["Stamp", "PLC1.SNS_CODE", "W7", "Remark", *doors], rows))
    outcome = page.locator(".log-outcome")
    try:
        choose(page, path)
        expect(page.get_by_label("PLC1.SNS_CODE is read as")).to_have_value("sensor_code")
        expect(outcome.get_by_text("Still lacking")).to_have_count(2)
        page.get_by_label("W7 is read as").select_option("train_doors_closed")
        page.get_by_label("W7 is inverted").check()
        page.get_by_label("Bit of W7").fill("2")
        page.get_by_label("X01.1.LS is read as").select_option("psd_1_closed")
        press(page, "Continue the pattern (39 more)")
        page.get_by_label("Date order").select_option("dmy")
        expect(outcome).to_contain_text("Ready: 323 rows, from 2026-04-03 14:03:11")
        assert serious(page) == []
        with page.expect_download() as download:
            press(page, "Download the map")
        signals = read_file(download.value.path())["signals"]
        assert (len(signals), signals["psd_5_closed"]) == (42, {"column": "X02.1.LS"})
        assert signals["train_doors_closed"] == {"column": "W7", "bit": 2, "invert": True}
        press(page, "Check the log")
        page.get_by_text("Warnings about the log (1)").click()
        expect(page.get_by_text("These columns are not used: Remark.")).to_be_visible()

        choose(page, path)
        expect(page.get_by_label("X10.4.LS is read as")).to_have_value("psd_40_closed")
        press(page, "Forget the remembered map")
        expect(page.get_by_label("X10.4.LS is read as")).to_have_value("")
    finally:
        service.api.delete(f"/lines/hapjeong/platforms/{PLATFORM}/point-map")
