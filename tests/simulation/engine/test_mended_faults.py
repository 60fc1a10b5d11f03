"""Each fault that is put back is found by the campaign, which is told nothing of it.

`make bench ARGS=mended` searches from the first case. These tests begin where it found each, and search on from there.
"""

import pytest

from tests import mended_faults as mended

FOUND_IN = {
    mended.restart_before_undetected_points: 1_377,
    mended.wcc_hand_back_latches_the_psds_open: 9,
    mended.start_with_a_dark_lamp: 133,
    mended.door_stays_blocked_once_the_obstacle_has_gone: 13,
    mended.psds_open_by_count_and_not_by_place: 0,
}


@pytest.mark.plain
@pytest.mark.parametrize("plant", mended.MENDED, ids=lambda plant: plant.__name__)
def test_the_campaign_finds_it_shrinks_it_and_passes_that_case_without_it(plant):
    case = mended.first_finding(plant, range(FOUND_IN[plant], FOUND_IN[plant] + 150))
    assert case is not None, "the draws have changed: take the new case from the benchmark"
    assert (case["finding"]["kind"] in mended.MENDED[plant], len(case["finding"]["actions"]) <= 3) == (True, True)
    assert mended.campaign(seeds=5_000)[1].run(case["case"], lambda: None)["finding"] is None
