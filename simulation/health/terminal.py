"""A platform's health, as tables for a terminal."""

from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from simulation.health.report import Report
from simulation.health.standing import STROKES

# Besides all that have a finding.
DOORS_SHOWN = 5
STARTS = {
    "command": "from the command",
    "own_switch": "from each door's own switch",
    "train_doors": "from the train's doors",
    "first_door": "from the usual door",
}


def print_health(console: Console, report: Report) -> None:
    calls = f"{report['calls']:,} {'simulated ' if report['is_simulated'] else ''}calls"
    days = " to ".join(dict.fromkeys((report["first_day"], report["last_day"])))
    console.print(Text(f"{report['platform']} on {report['line']}", "bold"), Text(f"({calls}, {days})"))
    doors = report["doors"][: report["doors_found"] + DOORS_SHOWN]
    rows = [["all", "", *_figures(report)], *([door["name"], door["door"], *_figures(door)] for door in doors)]
    _print(console, ("Door", "No.", "Finding", "Closing (s)", "Change", "Opening (s)", "Change", "Reopened"), rows)
    if more := len(report["doors"]) - len(doors):
        console.print(f"{more} more doors have no finding, and have changed less.")
    console.print(", ".join(f"{name} is timed {STARTS[report[name]['start']]}" for name in STROKES).capitalize() + ".")
    _print(console, ("Car type", "Calls", "Mean stop error (mm)", "Scatter (mm)"), map(dict.values, report["stops"]))
    _print(console, ("Disagreement", "Sensor", "Times", "Last"), map(dict.values, report["disagreements"]))
    repairs = ([each["name"] or "all", each["day"], each["note"]] for each in report["repairs"])
    _print(console, ("Repaired", "Day", "Note"), repairs)
    for warning in report["warnings"]:
        console.print(Text("WARNING", "yellow"), Text(warning), soft_wrap=True)
    found = [("the platform", report), *((f"door {door['name']}", door) for door in doors)]
    said = [f"{name} is {each['finding']}" for name, each in found if each["finding"]]
    verdict = Text(f"FINDINGS: {len(said)}", "bold red") if said else Text("NO FINDINGS", "bold green")
    console.print(verdict, Text("; ".join(said)), soft_wrap=True)


def _figures(report: Report) -> list[str | None]:
    cells, reopenings = [report["finding"]], report["reopenings"]
    for stroke in (report["closing"], report["opening"]):
        time_s = stroke["baseline_s"] if stroke["recent_s"] is None else stroke["recent_s"]
        cells.append(None if time_s is None else f"{time_s:.2f}")
        cells.append(None if stroke["change_s"] is None else f"{stroke['change_s']:+z.2f}")
    return [*cells, f"{reopenings['reopened']} of {reopenings['calls']}" if reopenings["calls"] else None]


def _print(console: Console, head: Sequence[str], rows: Iterable[Iterable[Any]]) -> None:
    table = Table(*head, box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for row in rows:
        table.add_row(*(Text("-" if cell is None else str(cell)) for cell in row))
    if table.rows:
        console.print(table)
