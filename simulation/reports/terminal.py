"""The result of a run, a shadow, a study or a search, as tables for a terminal."""

from itertools import groupby
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from simulation.proofs.verify import Property
from simulation.scenario.schema import Scenario
from simulation.studies.tables import headline, shown, tables_of

UNLIMITED_WIDTH = 200


def print_result(console: Console, scenario: Scenario, result: dict[str, Any]) -> None:
    if not console.is_terminal:
        console.width = UNLIMITED_WIDTH
    console.print(Text(scenario.name, "bold"), Text(f"({result['sim_s']:g} s simulated, seed {scenario.seed})"))
    if result["calls"]:
        console.print(_calls(result["calls"]))
    if result.get("traction_kwh") is not None:
        console.print(f"Traction {result['traction_kwh']:,.1f} kWh, regenerated {result['regenerated_kwh']:,.1f} kWh")
    findings = [(level, found) for level in ("hazard", "alarm") for found in result[f"{level}s"]]
    if findings:
        console.print(_findings(sorted(findings, key=lambda pair: pair[1]["t_s"])))
    for train in result.get("not_entered", ()):
        console.print(Text("NOT ENTERED", "yellow"), Text(f"{train['id']}: {train['reason']}"), soft_wrap=True)
    for warning in result.get("warnings", ()):
        console.print(Text("WARNING", "yellow"), Text(warning), soft_wrap=True)
    found = ", ".join(sorted({hazard["kind"] for hazard in result["hazards"]})) or "none"
    expected = ", ".join(sorted(set(scenario.expect.hazards))) or "none"
    verdict = Text("PASSED", "bold green") if result["passed"] else Text("FAILED", "bold red")
    console.print(verdict, Text(f"hazards: {found}; expected: {expected}"), soft_wrap=True)
    console.print(Text(f"digest {result['digest']}"), soft_wrap=True)


def print_shadow(console: Console, result: dict[str, Any]) -> None:
    if not console.is_terminal:
        console.width = UNLIMITED_WIDTH
    rows = f"{result['rows']:,} {'simulated ' if result['is_simulated'] else ''}rows"
    rows += f", resolution {result['resolution_s']:g} s" if result.get("resolution_s") else ""
    tally = f"({rows}; {result['late_rows']} late, {result['repeated_rows']} repeats dropped)"
    console.print(Text(f"{result['platform']} on {result['line']}", "bold"), Text(tally))
    table = _table("Train", "Time", "Verdict", "Real TCU", "Error (mm)", "Car type", "PSDs\n(s)", "Doors\n(s)")
    for call in result["calls"]:
        doors = (_seen_span(call, kind) for kind in ("psd", "train_doors"))
        seen = (call[key] for key in ("train", "time", "verdict", "real_verdict", "error_mm", "car_type"))
        table.add_row(*(Text("-" if cell is None else str(cell)) for cell in (*seen, *doors)))
    if result["calls"]:
        console.print(table)
    if findings := result["findings"]:
        console.print(_findings([(found["level"], found) for found in findings]))
    if unchecked := result.get("unchecked"):
        console.print(_unchecked(unchecked))
    for warning in result.get("warnings", ()):
        console.print(Text("WARNING", "yellow"), Text(warning), soft_wrap=True)
    tally = f"calls: {len(result['calls'])}; trains that opened no door: {result['trains_without_a_call']}"
    console.print(
        Text(f"FINDINGS: {len(findings)}", "bold red") if findings else Text("NO FINDINGS", "bold green"), tally
    )


def print_study(console: Console, result: dict[str, Any]) -> None:
    if not console.is_terminal:
        console.width = UNLIMITED_WIDTH
    console.print(Text(result["name"], "bold"))
    for found in tables_of(result):
        table = _table()
        for heading, *values in zip(found.headings, *found.rows, strict=True):
            is_text = any(isinstance(value, str) for value in values)
            table.add_column(Text(heading), justify="left" if is_text else "right", overflow="fold")
        for row in found.rows:
            table.add_row(*(Text(shown(value), "red" if str(value).startswith("▲") else "") for value in row))
        console.print(Text(f"\n{found.title}", "bold"), table)
    for line in (*headline(result), f"digest {result['digest']}"):
        console.print(Text(line), soft_wrap=True)


def print_properties(console: Console, properties: list[Property], saved_in: Path | None) -> None:
    if not console.is_terminal:
        console.width = UNLIMITED_WIDTH
    verdicts = {True: Text("holds", "green"), False: Text("BROKEN", "bold red"), None: Text("undecided", "yellow")}
    table = _table("Property", "Verdict", "States", "Claim")
    for each in properties:
        table.add_row(each.name, verdicts[each.holds], f"{each.states:,}", Text(each.claim))
    console.print(table, Text("Bounds", "bold"))
    for bounds in dict.fromkeys(each.bounds for each in properties):
        console.print(Text(f"{', '.join(p.name for p in properties if p.bounds == bounds)}:", "bold"), Text(bounds))
    for each in properties:
        if each.counterexample and each.scenario:
            console.print(Text(f"\nThe shortest way to break {each.name}", "bold red"))
            for number, step in enumerate(each.counterexample, 1):
                console.print(Text(f"  {number}. {step}"))
            hazards = ", ".join(each.scenario.get("expect", {}).get("hazards", ())) or "no monitor"
            where = f"is {saved_in / each.name}.yaml" if saved_in else "is written by --save FOLDER"
            console.print(Text(f"Its scenario trips {hazards}, and {where}."), soft_wrap=True)
    console.print("\nThis holds only within the bounds, and is no safety certification.")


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


def _unchecked(unchecked: list[dict[str, Any]]) -> Table:
    table = _table("Not fully checked", "Calls", "Why")
    for (reason, calls), alike in groupby(unchecked, lambda each: (each["reason"], each["calls"])):
        table.add_row(", ".join(each["check"] for each in alike), f"{calls:,}", Text(reason))
    return table


def _seen_span(call: dict[str, Any], kind: str) -> str:
    opened_s, is_partial = call[f"{kind}_opened_s"], call.get("is_partial")
    if is_partial and opened_s is None:
        return "not seen"
    return _span(opened_s, call[f"{kind}_closed_s"]) + ("?" if is_partial else "")


def _time(t_s: float | None) -> str:
    return "-" if t_s is None else f"{t_s:.1f}"


def _span(opened_s: float | None, closed_s: float | None) -> str:
    return "shut" if opened_s is None else f"{opened_s:.1f}-{'' if closed_s is None else _time(closed_s)}"
