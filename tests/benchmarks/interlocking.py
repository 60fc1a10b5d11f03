"""The interlocking under stress, and Line 2 in service. Each function returns whether the target is met."""

from collections import Counter

from tests.line_2 import LAP_S, lap_running_s, two_hours
from tests.stress import stress

STRESS_SEEDS = 5_000
COUNTED = (
    "train_finished",
    "key_granted",
    "message_lost",
    "oc_down",
    "force_release_granted",
    "force_release_refused",
    "emergency_brake",
)


def under_stress(over_seeds):
    found = over_seeds(_stressed, STRESS_SEEDS)
    failed = {seed: wrong for seed, (_, wrong) in enumerate(found) if wrong}
    counts = sum((counts for counts, _ in found), Counter())
    print(f"Stress: {len(found)} seeds, {len(failed)} failed;", ", ".join(f"{kind} {counts[kind]}" for kind in COUNTED))
    for seed, wrong in failed.items():
        print(f"  seed {seed}: {'; '.join(wrong)}")
    return not failed


def round_line_2(_):
    outcome = two_hours()
    laps_s = [lap_running_s(outcome, train["id"]) for train in outcome.result["trains"]]
    queued = [event for event in outcome.of("waiting") if event["other"]]
    trains = len({event["subject"] for event in queued})
    print(
        f"Line 2: {len(outcome.result['calls'])} calls, {len(outcome.hazards)} hazards, {len(outcome.alarms)} alarms;",
        f"laps of {min(laps_s):.0f} to {max(laps_s):.0f} s; {trains} trains queued,",
        f"from {queued[0]['t_s']:.0f} to {queued[-1]['t_s']:.0f} s; digest {outcome.result['digest']}",
    )
    return outcome.hazards == outcome.alarms == [] and LAP_S[0] <= min(laps_s) <= max(laps_s) <= LAP_S[1]


def _stressed(seed):
    events, wrong = stress(seed)
    return Counter(event["kind"] for event in events), wrong
