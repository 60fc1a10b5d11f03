"""A study's result as plain tables, for the terminal, the workbook and the report."""

from dataclasses import dataclass
from typing import Any

from languages.phrasebook import say
from simulation.engine.common.alarm_kinds import ALARM_KINDS
from simulation.scenario.catalogue import ACTIONS, FAULTS
from simulation.studies.schema import Kind

RATE_COLUMNS = {"n": "Samples", "count": "Count", "rate": "Rate (%)", "low": "95% low", "high": "95% high"}
QUANTITY_COLUMNS = {
    "n": "Samples",
    "mean": "Mean",
    "low": "95% low",
    "high": "95% high",
    "sd": "SD",
    "min": "Least",
    "p5": "P5",
    "p50": "Median",
    "p95": "P95",
    "max": "Most",
}
CASE_COLUMNS = (
    "Scenario",
    "Fault",
    "Device",
    "Phase",
    "Effect",
    "Delay (s)",
    "Hazards",
    "Alarm",
    "Alarm after (s)",
    "Case",
)
LOSS_COLUMNS = {"rank": "Rank", "lost_minutes": "Passenger-minutes lost"}
FINDING_COLUMNS = ("Finding", "What happened", "Fewest actions", "Scenario", "Case")
EXPLAINED_COLUMNS = ("Reason", "Cases", "First case")
FINDING_TITLES = {
    "unfinished": "A train does not finish",
    "exception": "The engine failed",
    "miscounted": "The count of people is wrong",
}


@dataclass(frozen=True, slots=True)
class Table:
    # A measure's name, where the table is of one.
    key: str
    title: str
    headings: list[str]
    rows: list[list[Any]]
    # Of a fault matrix or a campaign: the effect in each cell that has one, and the number of its case.
    effects: list[list[str]] | None = None
    cases: list[list[int | None]] | None = None


def tables_of(result: dict[str, Any]) -> list[Table]:
    if result["kind"] == Kind.FAULT_MATRIX:
        return [_matrix(result, index) for index in range(len(result["scenarios"]))]
    if result["kind"] == Kind.CAMPAIGN:
        return _campaign(result)
    return [_measure(result, name) for name in result["measures"]]


def matrix_cases(result: dict[str, Any]) -> Table:
    """A row for each case, to sort and filter."""
    losses = ["lost_minutes"] if _is_ranked(result["rows"]) else []
    rows = [
        [
            *(result["scenarios"][row["scenario"]]["name"], row["fault"], row["target"], say(phase)),
            *(say(case["effect"]), case["delay_s"], ", ".join(case["hazards"]) or None),
            *(case["alarm"] or say("no alarm"), case["alarm_after_s"], case["case"]),
            *map(case.get, losses),
        ]
        for row in result["rows"]
        for phase, case in row["phases"].items()
    ]
    headings = [*CASE_COLUMNS, *(LOSS_COLUMNS[key] for key in losses)]
    return Table("cases", say("Cases"), [say(heading) for heading in headings], rows)


def headline(result: dict[str, Any]) -> list[str]:
    lines = [say(f"{result['cases']:,} of {result['planned_cases']:,} cases, all simulated.")]
    if result["kind"] == Kind.FAULT_MATRIX:
        counts = result["effects"] | {"no alarm": result["unrevealed"]}
        lines.append("; ".join(f"{say(name)}: {count:,}" for name, count in counts.items()))
        if _is_ranked(result["rows"]):
            lines.append(say("Faults are ranked by the passenger-minutes lost in their worst phase. ▲ marks a hazard."))
        if left_out := result["faults_left_out"]:
            lines.append(say(f"No scenario has a device for: {', '.join(left_out)}"))
    if result["kind"] == Kind.CAMPAIGN:
        lines.append(
            say(f"{result['actions_drawn']:,} orders and faults drawn; unexplained cases: {result['unexplained']:,}")
        )
        if result["never_drawn"]:
            lines.append(say(f"Never drawn: {', '.join(result['never_drawn'])}"))
    if result["failed_cases"]:
        lines.append(say(f"Failed cases, which the figures leave out: {result['failed_cases']:,}"))
    return lines + [say(f"Case {each['case']}: {each['error']}") for each in result["errors"]]


def shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.{1 if abs(value) >= 10 else 2}f}"
    return "" if value is None else f"{value:,}" if isinstance(value, int) else str(value)


def _measure(result: dict[str, Any], name: str) -> Table:
    measure, rows = result["measures"][name], []
    columns = RATE_COLUMNS if measure["is_rate"] else QUANTITY_COLUMNS
    for cell in result["cells"]:
        figures = [(cell["measures"][name] or {"n": 0}).get(key) for key in columns]
        in_percent = (round(value * 100, 4) if isinstance(value, float) else value for value in figures)
        rows.append([*cell["settings"].values(), *(in_percent if measure["is_rate"] else figures)])
    return Table(name, say(measure["label"]), [*result["varied"], *map(say, columns.values())], rows)


def _matrix(result: dict[str, Any], index: int) -> Table:
    scenario, rows, effects, numbers = result["scenarios"][index], [], [], []
    own = [row for row in result["rows"] if row["scenario"] == index]
    losses = LOSS_COLUMNS if _is_ranked(own) else {}
    for row in sorted(own, key=lambda row: (row["rank"], not _has_hazard(row))) if losses else own:
        cases = [row["phases"].get(phase) for phase in scenario["phases_s"]]
        # A hazard may cost no time, and rank last.
        fault = f"▲ {row['fault']}" if losses and _has_hazard(row) else row["fault"]
        lead = [fault, row["target"], *(row[key] for key in losses)]
        rows.append([*lead, *(case and _in_words(case, result["titles"]) for case in cases)])
        effects.append([*("" for _ in lead), *(case["effect"] if case else "" for case in cases)])
        numbers.append([*(None for _ in lead), *(case and case["case"] for case in cases)])
    phases = [f"{say(phase)} ({at_s:g} s)" for phase, at_s in scenario["phases_s"].items()]
    headings = [say("Fault"), say("Device"), *map(say, losses.values()), *phases]
    return Table("", scenario["name"], headings, rows, effects, numbers)


def _is_ranked(rows: list[dict[str, Any]]) -> bool:
    return any("rank" in row for row in rows)


def _has_hazard(row: dict[str, Any]) -> bool:
    return any(case["hazards"] for case in row["phases"].values())


def _campaign(result: dict[str, Any]) -> list[Table]:
    found, explained = result["findings"], result["explained"]
    unexplained = Table(
        "",
        say("Unexplained"),
        [say(heading) for heading in FINDING_COLUMNS],
        [
            [
                f"▲ {say(_title(f['kind']))}",
                _happened(f),
                "\n".join(map(_order, f["actions"])),
                f["scenario"],
                f["case"],
            ]
            for f in found
        ],
        [["hazard", "", "", "", ""] for _ in found],
        [[each["case"], None, None, None, None] for each in found],
    )
    excused = Table(
        "",
        say("Hazards that an override or a stated limit explains"),
        [say(heading) for heading in EXPLAINED_COLUMNS],
        [
            [say(ACTIONS[e["reason"]].label if e["reason"] in ACTIONS else e["reason"]), e["cases"], e["case"]]
            for e in explained
        ],
        [["", "", ""] for _ in explained],
        [[each["case"], None, None] for each in explained],
    )
    return [table for table in (unexplained, excused) if table.rows]


def _title(kind: str) -> str:
    return FINDING_TITLES[kind] if kind in FINDING_TITLES else ALARM_KINDS[kind].title


def _happened(finding: dict[str, Any]) -> str:
    """A hazard's message follows the name of its device, which is not translated."""
    if finding["kind"] in FINDING_TITLES:
        return say(finding["message"])
    subject, _, message = finding["message"].partition(": ")
    return f"{subject}: {say(message)}"


def _order(action: dict[str, Any]) -> str:
    entries = [ACTIONS[action["do"]], *([FAULTS[action["fault"]]] if "fault" in action else [])]
    rest = [f"{name}={value}" for name, value in action.items() if name not in ("at_s", "do", "fault", "target")]
    return f"{action['at_s']:g} s {action['target']}: " + ", ".join([*(say(each.label) for each in entries), *rest])


def _in_words(case: dict[str, Any], titles: dict[str, str]) -> str:
    # Passengers may be delayed while every train is on time.
    is_late = case["effect"] == "delay" and round(case["delay_s"])
    effect = say(case["effect"]) + (f" +{case['delay_s']:.0f} s" if is_late else "")
    hazards = ", ".join(say(titles[kind]) for kind in case["hazards"])
    alarm = say(f"alarm: {titles[case['alarm']]}") if case["alarm"] else say("no alarm")
    minutes = round(case.get("lost_minutes", 0))
    lost = [say(f"passenger-minutes lost: {minutes:,}")] if minutes else []
    return "\n".join([f"▲ {effect}: {hazards}" if hazards else effect, alarm, *lost])
