"""A run's or a shadow's result as tables for a terminal."""

from typing import Any

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from simulation.scenario.schema import Scenario

UNLIMITED_WIDTH = 200


def print_result(console: Console, scenario: Scenario, result: dict[str, Any]) -> None:
    if not console.is_terminal:
        console.width = UNLIMITED_WIDTH
    console.print(Text(scenario.name, "bold"), Text(f"({result['sim_s']:g} s simulated, seed {scenario.seed})"))
    if result["calls"]:
        console.print(_calls(result["calls"]))
    findings = [(level, found) for level in ("hazard", "alarm") for found in result[f"{level}s"]]
    if findings:
        console.print(_findings(sorted(findings, key=lambda pair: pair[1]["t_s"])))
    found = ", ".join(sorted({hazard["kind"] for hazard in result["hazards"]})) or "none"
    expected = ", ".join(sorted(set(scenario.expect.hazards))) or "none"
    verdict = Text("PASSED", "bold green") if result["passed"] else Text("FAILED", "bold red")
    console.print(verdict, Text(f"hazards: {found}; expected: {expected}"), soft_wrap=True)
    console.print(Text(f"digest {result['digest']}"), soft_wrap=True)


def print_shadow(console: Console, result: dict[str, Any]) -> None:
    if not console.is_terminal:
        console.width = UNLIMITED_WIDTH
    rows = f"{result['rows']:,} {'simulated ' if result['is_simulated'] else ''}rows"
    tally = f"({rows}; {result['late_rows']} late, {result['repeated_rows']} repeats dropped)"
    console.print(Text(f"{result['platform']} on {result['line']}", "bold"), Text(tally))
    table = _table("Train", "Time", "Verdict", "Real TCU", "Error (mm)", "Car type", "PSDs\n(s)", "Doors\n(s)")
    for call in result["calls"]:
        doors = (_span(call[f"{kind}_opened_s"], call[f"{kind}_closed_s"]) for kind in ("psd", "train_doors"))
        seen = (call[key] for key in ("train", "time", "verdict", "real_verdict", "error_mm", "car_type"))
        table.add_row(*(Text("-" if cell is None else str(cell)) for cell in (*seen, *doors)))
    if result["calls"]:
        console.print(table)
    if findings := result["findings"]:
        console.print(_findings([(found["level"], found) for found in findings]))
    tally = f"calls: {len(result['calls'])}; trains that opened no door: {result['trains_without_a_call']}"
    console.print(
        Text(f"FINDINGS: {len(findings)}", "bold red") if findings else Text("NO FINDINGS", "bold green"), tally
    )


def _table(*headers: str) -> Table:
    columns = (Column(h, justify="right" if h.endswith(")") else "left", overflow="fold") for h in headers)
    return Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)


def _calls(calls: list[dict[str, Any]]) -> Table:
    table = _table("Train", "Platform", "Halts", "Arrived\n(s)", "PSDs\n(s)", "Doors\n(s)", "Left\n(s)")
    for call in calls:
        halts = "\n".join(f"{halt['error_mm']:+} mm {halt['verdict'] or ''}" for halt in call["halts"])
        psds, doors = (_span(call[f"{kind}_opened_s"], call[f"{kind}_closed_s"]) for kind in ("psd", "train_doors"))
        cells = (
            call["train"],
            call["platform"],
            halts or "none",
            _time(call["arrived_s"]),
            psds,
            doors,
            _time(call["departed_s"]),
        )
        # As Text, so that square brackets in a name are not read as markup.
        table.add_row(*map(Text, cells))
    return table


def _findings(findings: list[tuple[str, dict[str, Any]]]) -> Table:
    table = _table("Time (s)", "Finding", "Subject", "Message")
    for level, found in findings:
        name = Text(f"{level.upper()} {found['kind']}", "red" if level == "hazard" else "yellow")
        table.add_row(_time(found["t_s"]), name, Text(found["subject"]), Text(f"{found['message']}. {found['remedy']}"))
    return table


def _time(t_s: float | None) -> str:
    return "-" if t_s is None else f"{t_s:.1f}"


def _span(opened_s: float | None, closed_s: float | None) -> str:
    return "shut" if opened_s is None else f"{opened_s:.1f}-{'' if closed_s is None else _time(closed_s)}"
