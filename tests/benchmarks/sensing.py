"""How well `tracked` judges with real sensors. It returns whether the target is met."""

from tests.real_sensors import call, run_through

CALLS = 6_000
RUN_THROUGHS = 600
TOLERANCE_MM = 600
MARGIN_MM = 50
TARGET_SHARE = 0.999


def with_real_sensors(over_seeds):
    calls, passes = over_seeds(call, CALLS), over_seeds(_false_alarms, RUN_THROUGHS)
    halts = [halt for each, _ in calls for halt in each]
    within = [halt for halt in halts if abs(halt.error_mm) <= TOLERANCE_MM - MARGIN_MM]
    good = sum(halt.verdicts == {"good"} for halt in within)
    furthest_mm = max(abs(halt.error_mm) for halt in halts if "good" in halt.verdicts)
    nearest_mm = min(abs(halt.error_mm) for halt in halts if halt.verdicts != {"good"})
    alarms = sum(len(each) for _, each in calls)
    print(
        f"{len(calls)} calls, {len(halts)} halts, {sum(halt.is_set_back for halt in halts)} after setting back.",
        f"Within ±{TOLERANCE_MM - MARGIN_MM} mm, {good} of {len(within)} were good ({good / len(within):.2%}).",
        f"The furthest good was at {furthest_mm} mm, and the nearest other verdict at {nearest_mm} mm.",
        f"Sensor alarms: {alarms} in the calls, {sum(passes)} in {len(passes)} runs through at top speed.",
        sep="\n",
    )
    return good >= TARGET_SHARE * len(within) and furthest_mm <= TOLERANCE_MM + MARGIN_MM and not alarms + sum(passes)


def _false_alarms(seed):
    outcome = run_through(seed)
    assert outcome.of("platform_left")
    return outcome.alarms.count("sensor_fault")
