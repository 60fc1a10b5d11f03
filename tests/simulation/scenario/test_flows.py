"""Counts at the gates become flows between stations."""

from math import exp, inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulation.scenario.flows import hourly_flows, within_hour
from stations.spec import DemandSpec
from tests.passengers import ONE, carry, with_demand
from tests.runs import line_of, setup

STATIONS = [*"abcd"]
KM = [[3.0 * abs(here - there) for there in range(4)] for here in range(4)]


def flows_of(entering, leaving, transfers=(0,) * 4, km=KM, hour=8, **fields):
    counts = [
        {"station": slug, "entering": [on], "leaving": [off], "transfers": changing}
        for slug, on, off, changing in zip(STATIONS, entering, leaving, transfers, strict=True)
    ]
    return hourly_flows(DemandSpec.parse({"slug": "day", "counts": counts} | fields), hour, STATIONS, km)


def ends(flows):
    return [sum(row) for row in flows], [sum(column) for column in zip(*flows, strict=True)]


def test_flows_meet_both_counts_and_fall_off_with_distance():
    flows = flows_of([400, 300, 200, 100], [150, 250, 250, 350])
    assert ends(flows) == (pytest.approx([400, 300, 200, 100]), pytest.approx([150, 250, 250, 350], rel=1e-3))
    assert [flows[n][n] for n in range(4)] == [0] * 4
    # The stations' own factors cancel, which leaves the deterrence of 3 + 3 km against 9 + 3 km.
    assert flows[0][1] * flows[2][3] / (flows[0][3] * flows[2][1]) == pytest.approx(exp(0.1 * 6))


def test_those_who_change_make_up_the_difference_at_the_gates():
    on, off = ends(flows_of([100, 0, 100, 0], [0, 0, 150, 250], transfers=[0, 24 * 300, 0, 0]))
    assert (on, off) == (pytest.approx([100, 250, 100, 0]), pytest.approx([0, 50, 150, 250], rel=1e-3))


def test_with_nobody_counted_out_distance_alone_decides():
    row = flows_of([100, 0, 0, 0], [0] * 4)[0]
    assert (sum(row), row[1] / row[2]) == (pytest.approx(100), pytest.approx(exp(0.3)))


def test_a_demands_own_flows_are_added():
    own = [{"origin": "d", "destination": "a", "people": [*range(24)]}]
    assert flows_of([0] * 4, [0] * 4, flows=own, hour=24 + 7)[3] == [7, 0, 0, 0]


COUNTS = st.lists(st.sampled_from([0, 1e-6, 1, 900, 1e6]), min_size=4, max_size=4)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(COUNTS, COUNTS, st.sampled_from([0, 0.1, 2]), st.sampled_from([1, 200]), st.booleans())
def test_whatever_the_counts_everyone_who_enters_is_in_one_flow(entering, leaving, per_km, stretch, is_one_way):
    km = [[inf if is_one_way and to < n else far * stretch for to, far in enumerate(row)] for n, row in enumerate(KM)]
    flows = flows_of(entering, leaving, km=km, deterrence_per_km=per_km)
    assert ends(flows)[0] == pytest.approx(entering)
    assert all(flows[n][to] == 0 if km[n][to] == inf else flows[n][to] >= 0 for n in range(4) for to in range(4))


def test_on_a_loop_each_goes_the_shorter_way():
    journeys = setup(line=line_of("seoul-line-2"), trains=[], demand="weekday").journeys
    sadang, gangnam, sillim = map(journeys.stations.index, ("sadang", "gangnam", "sillim"))
    assert journeys.platforms_for(sadang, gangnam) == ["sadang-outer"]
    assert journeys.platforms_for(sadang, sillim) == ["sadang-inner"]
    assert max(map(max, journeys.km)) == pytest.approx(48.8 / 2, abs=0.3)


def test_each_hour_of_the_day_has_its_own_people_and_the_scenario_scales_them():
    line = with_demand(counts=[{"station": "a", "entering": [3_600] * 8 + [7_200] + [0] * 15}])
    people = carry({}, line=line, start_time="07:59", demand_percent=50, duration_s=120).result["passengers"]
    assert people["entered"] == pytest.approx(30 + 60, abs=1)


def test_with_no_start_time_a_run_begins_in_the_busiest_hour():
    line = with_demand(counts=[{"station": "a", "entering": [3_600] * 8 + [7_200] + [0] * 15}])
    result = carry({}, line=line, trains=[ONE], duration_s=10).result
    assert result["passengers"]["entered"] == pytest.approx(20, abs=1)
    assert "With no start_time, the run begins at 08:00:00, in its demand's busiest hour." in result["warnings"]


def test_those_who_enter_late_in_an_hour_are_counted_out_in_the_next():
    def only(hour):
        return [100 * (each == hour) for each in range(24)]

    counts = [
        {"station": "a", "entering": only(8)},
        {"station": "b", "leaving": only(8)},
        {"station": "c", "leaving": only(9)},
    ]
    row = hourly_flows(DemandSpec.parse({"slug": "day", "counts": counts}), 8, STATIONS, KM)[0]
    # The mean journey here is 4.5 km, and takes 14 minutes.
    assert row == pytest.approx([0, 100 * 46 / 60, 100 * 14 / 60, 0], abs=1)


@pytest.mark.parametrize("hours", [(0, 10, 30), (0, 1, 90), (90, 89, 0), (0, 50, 0), (7, 7, 7)])
def test_the_rate_leans_towards_the_neighbouring_hours_and_keeps_each_hours_total(hours):
    before, now, after = hours
    rates = [within_hour(before, now, after, (quarter + 0.5) / 4) for quarter in range(4)]
    assert sum(rates) / 4 == pytest.approx(now)
    assert min(hours) <= min(rates) <= max(rates) <= max(hours)
    assert (rates[-1] > rates[0], rates[-1] < rates[0]) == (before < now < after, before > now > after)
