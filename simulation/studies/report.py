"""A study's plots as SVG, and its report as one HTML file that needs nothing else."""

from math import ceil, floor, log10
from typing import Any

from django.template.loader import render_to_string

from languages.phrasebook import say
from simulation.studies.tables import headline, shown, tables_of

ROW_PX, LETTER_PX, AXIS_PX, MARGIN_PX = 20, 7, 420, 14
LONGEST_LABEL = 48


def report_of(result: dict[str, Any]) -> str:
    sections = [
        {
            "title": table.title,
            "headings": table.headings,
            "rows": [
                [(shown(value), _look(value, effect)) for value, effect in zip(row, effects, strict=True)]
                for row, effects in zip(table.rows, table.effects or [[""] * len(r) for r in table.rows], strict=True)
            ],
            "plot": plot_of(result, table.key) if table.key else "",
        }
        for table in tables_of(result)
    ]
    return render_to_string("studies/report.html", {"result": result, "lines": headline(result), "sections": sections})


def plot_of(result: dict[str, Any], name: str) -> str:
    """A row for each cell: the mean or rate, its confidence interval, and behind them P5 to P95."""
    is_rate = result["measures"][name]["is_rate"]
    scale, keys = (100, ("rate", "low", "high")) if is_rate else (1, ("mean", "low", "high", "p5", "p95"))
    found = [
        {key: value * scale for key in keys if (value := (cell["measures"][name] or {}).get(key)) is not None}
        for cell in result["cells"]
    ]
    labels = [" · ".join(cell["settings"].values())[:LONGEST_LABEL] for cell in result["cells"]]
    ticks = _ticks([value for figures in found for value in figures.values()])
    left = MARGIN_PX * 2 + LETTER_PX * max(map(len, labels))

    def x(value: float) -> str:
        return f"{left + (value - ticks[0]) / (ticks[-1] - ticks[0]) * AXIS_PX:.1f}"

    rows = [
        {"label": label, "y": MARGIN_PX + ROW_PX * n, "at": x(own[keys[0]]) if own else ""}
        | {k: x(v) for k, v in own.items()}
        for n, (label, own) in enumerate(zip(labels, found, strict=True))
    ]
    bottom = ROW_PX * len(rows) + MARGIN_PX // 2
    frame = {
        "left": left - MARGIN_PX // 2,
        "bottom": bottom,
        "width": left + AXIS_PX + MARGIN_PX * 2,
        "height": bottom + 44,
    }
    legend = "● rate (%), with its 95% interval" if is_rate else "● mean, with its 95% interval; the band is P5 to P95"
    words = {"title": say(result["measures"][name]["label"]), "legend": say(legend)}
    return render_to_string(
        "studies/plot.svg", frame | words | {"rows": rows, "ticks": [(x(t), f"{t:g}") for t in ticks]}
    )


def _look(value: Any, effect: str) -> str:
    return effect.replace(" ", "-") or ("" if isinstance(value, str) else "figure")


def _ticks(values: list[float]) -> list[float]:
    """About five round numbers that span them."""
    least, most = min(values), max(values)
    rough = (most - least or abs(most) or 1) / 5
    unit = 10.0 ** floor(log10(rough))
    step = next(unit * times for times in (1, 2, 5, 10) if unit * times >= rough)
    first = floor(least / step)
    return [round(n * step, 9) for n in range(first, max(first + 1, ceil(most / step)) + 1)]
