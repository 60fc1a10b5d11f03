"""How honest the shadow is on polled logs. It returns whether the target is met."""

from collections import Counter

from tests.field_logs import kinds_in, shadowed
from tests.polled_logs import FAULTS, Logger, call, in_a_row, polled, rated_line
from tests.runs import line_of

POLLS_MS = (100, 250, 500, 1_000)
# Those below it have had a part in the shadow's rules.
FIRST_SEED = 20_000
LOGS = 100
CALLS_PER_LOG = 10
CALLS_PER_FAULT = 24
EVERY_COLUMN = ("laser_mm", "car_type", "verdict", "psds")
# The logs of healthy calls take turns.
LOGGERS = (
    {},
    {"columns": EVERY_COLUMN, "keeps_all": True},
    {"columns": ("verdict",), "states_poll": True},
    {"columns": ("laser_mm", "verdict"), "skew_ms": 3},
    {"columns": ("car_type", "verdict"), "keeps_all": True, "jitter": 0.25},
    {"columns": ("laser_mm",), "jitter": 0},
    {"skew_ms": 2},
)
# Four columns cannot show these.
NEED_MORE = ("one PSD unopened", "wrong real verdict")
LEAST_SHARE = 0.75


def at_each_rate(over_seeds):
    healthy, planted = (sum(over_seeds(*each), Counter()) for each in ((_healthy, LOGS), (_planted, CALLS_PER_FAULT)))
    is_met = True
    for poll_ms in POLLS_MS:
        made, judged, good, unknown, findings = (
            healthy[poll_ms, key] for key in ("made", "judged", "good", "unknown", "findings")
        )
        print(
            f"Polled at {poll_ms / 1000:g} s: {judged} of {made} healthy calls seen, {good} good, {unknown} unknown,",
            f"{findings} findings; the poll was worked out within 20% at {healthy[poll_ms, 'rated']}.",
        )
        is_met &= made == judged == good + unknown and not findings
        for fault in FAULTS:
            count, (few, every) = planted[fault], (planted[poll_ms, fault, columns] for columns in ((), EVERY_COLUMN))
            others = planted[poll_ms, fault, "others"]
            print(f"  {fault}: of {count}, {few} from four columns and {every} from all; {others} untrue findings")
            is_met &= every >= LEAST_SHARE * count and (few >= LEAST_SHARE * count or fault in NEED_MORE)
    return is_met


def _healthy(seed):
    """Every other log is judged by settings that state no sensor error."""
    rows = in_a_row([call(FIRST_SEED + seed * CALLS_PER_LOG + each) for each in range(CALLS_PER_LOG)], seed)
    line, tally = rated_line() if seed % 2 else line_of("hapjeong"), Counter()
    for poll_ms in POLLS_MS:
        summary = shadowed(polled(rows, Logger(poll_ms, **LOGGERS[seed % len(LOGGERS)]), seed), line=line)
        calls = summary["calls"]
        tally.update((poll_ms, each["verdict"]) for each in calls)
        rated = sum(abs(each["resolution_s"] * 1000 / poll_ms - 1) <= 0.2 for each in calls)
        counts = {"made": CALLS_PER_LOG, "judged": len(calls), "findings": len(summary["findings"]), "rated": rated}
        tally.update({(poll_ms, key): count for key, count in counts.items()})
    return tally


def _planted(seed):
    """Each is the only call of its log, so the shadow has yet to learn the poll."""
    tally = Counter(list(FAULTS))
    for fault, kind in FAULTS.items():
        made = call(FIRST_SEED + seed, fault)
        for poll_ms in POLLS_MS:
            for columns in ((), EVERY_COLUMN):
                log = polled(in_a_row([made]), Logger(poll_ms, columns), seed)
                kinds = set(kinds_in(shadowed(log, line=rated_line())))
                tally[poll_ms, fault, columns] += kind in kinds
                tally[poll_ms, fault, "others"] += len(kinds - {kind, *made.hazards})
    return tally
