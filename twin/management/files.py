"""Reads the files that commands are given. Only here may a document name another file."""

from pathlib import Path
from typing import Any

from simulation import examples
from stations.documents import read_file
from stations.spec import InvalidInputError, Problem
from stations.spec.problems import refusal, unknown, within

DOCUMENT_ENDINGS = (".yaml", ".yml", ".json")


def read_scenario(path: Path) -> Any:
    """A file or an example."""
    if _is_file(path):
        return with_line_read(read_file(path), path)
    if example := examples.find(str(path)):
        return example.scenario
    raise _no_such(path, examples.slugs())


def read_study(path: Path) -> Any:
    """A file or an example."""
    if not _is_file(path) and str(path) not in examples.studies():
        raise _no_such(path, list(examples.studies()))
    study = read_file(path if _is_file(path) else examples.studies()[str(path)])
    if isinstance(study, dict) and "scenario" in study:
        study = study | {"scenario": _scenario_in(study["scenario"], path, "scenario")}
    if isinstance(study, dict) and isinstance(study.get("scenarios"), list):
        found = [_scenario_in(each, path, f"scenarios[{n}]") for n, each in enumerate(study["scenarios"])]
        study = study | {"scenarios": found}
    return study


def with_line_read(scenario: Any, named_in: Path) -> Any:
    line = scenario.get("line") if isinstance(scenario, dict) else None
    if isinstance(line, str) and (line.lower().endswith(DOCUMENT_ENDINGS) or "/" in line):
        return scenario | {"line": _read_beside(named_in, line, "line")[1]}
    return scenario


def _scenario_in(given: Any, study: Path, field: str) -> Any:
    path, scenario = _read_beside(study, given, field) if isinstance(given, str) else (study, given)
    try:
        return with_line_read(scenario, path)
    except InvalidInputError as error:
        raise InvalidInputError(within(field, error.problems)) from None


def _read_beside(named_in: Path, name: str, field: str) -> tuple[Path, Any]:
    """A relative path counts from that file's folder, or else from the current one."""
    try:
        path = beside if (beside := named_in.parent / name).exists() else Path(name)
        return path, read_file(path)
    except InvalidInputError as error:
        raise InvalidInputError(within(field, (Problem("", f"{name}: {p}") for p in error.problems))) from None
    except (OSError, ValueError) as error:
        raise refusal(field, f"is no usable path: {error}") from None


def _is_file(path: Path) -> bool:
    return not str(path).replace("-", "").isalnum() or len(str(path)) > 100 or path.exists()


def _no_such(path: Path, names: list[str]) -> InvalidInputError:
    return refusal("", "there is no such file; " + unknown("example", str(path), names))
