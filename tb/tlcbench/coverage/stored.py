"""The file that keeps runs' coverage. docs/coverage.md describes it."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

from ..errors import InputError
from ..files import output_file
from .results import Approach, Coverage, Run

FORMAT = 1
FOLDER_VARIABLE = "TLCBENCH_COVERAGE"
_KIND = "tlcbench coverage"
_SUFFIX = ".coverage.json"
T = TypeVar("T")
PathLike = str | os.PathLike[str]


def save(path: PathLike, coverages: Iterable[Coverage], inputs: Iterable[Path] = ()) -> None:
    stored = {"kind": _KIND, "format": FORMAT, "runs": [asdict(run) for each in coverages for run in each.runs]}
    with output_file(Path(path), inputs) as scratch:
        scratch.write_text(json.dumps(stored), encoding="utf-8")


def folder_for(given: PathLike | None) -> Path | None:
    """Where a test keeps its coverage, if anywhere. The folder is made now, so that a wrong one fails at once."""
    if not (chosen := given or os.environ.get(FOLDER_VARIABLE)):
        return None
    try:
        Path(chosen).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"cannot keep coverage in the folder {chosen}: {error.strerror}") from None
    return Path(chosen).resolve()


def save_in(folder: Path, coverage: Coverage) -> None:
    """Under a name of its own, so that tests, seeds and shards can share the folder."""
    save(folder / f"{coverage.runs[0].chip}-{coverage.runs[0].id}{_SUFFIX}", [coverage])


def files_in(paths: Iterable[PathLike]) -> list[Path]:
    files = []
    for path in map(Path, paths):
        # A name that begins with a dot is still being written.
        found = sorted(path.rglob(f"[!.]*{_SUFFIX}")) if path.is_dir() else [path]
        if not found:
            raise InputError(f"{path} holds no coverage: no file in it ends in {_SUFFIX}")
        files += found
    return files


def load(*paths: PathLike) -> list[Coverage]:
    """Merges files and folders, for each chip. A run that is in several files counts once."""
    runs = {run.id: run for file in files_in(paths) for run in _read(file)}
    chips = sorted({run.chip for run in runs.values()})
    return [Coverage(chip, [run for run in runs.values() if run.chip == chip]) for chip in chips]


def _read(path: Path) -> list[Run]:
    try:
        stored = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError):
        raise InputError(f"{path} is not a coverage file, or is cut short") from None
    if not isinstance(stored, dict) or stored.get("kind") != _KIND:
        raise InputError(f"{path} is not a coverage file")
    if stored.get("format") != FORMAT:
        raise InputError(f"{path} has format {stored.get('format')!r}, and this tlcbench reads {FORMAT}: upgrade it")
    try:
        runs = [_run(run) for run in stored["runs"]]
    except (AttributeError, KeyError, TypeError) as error:
        raise InputError(f"{path} is damaged: {error}") from None
    if not runs:
        raise InputError(f"{path} holds no run")
    return runs


def _run(stored: Any) -> Run:
    bins = {group: {name: _typed(n, int) for name, n in each.items()} for group, each in stored["bins"].items()}
    limits = {
        rule: Approach(
            _typed(each["interval"], str),
            _typed(each["needs_ps"], int),
            None if each["slack_ps"] is None else _typed(each["slack_ps"], int),
        )
        for rule, each in stored["limits"].items()
    }
    return Run(_typed(stored["id"], str), _typed(stored["chip"], str), _typed(stored["test"], str), bins, limits)


def _typed(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r} is no {kind.__name__}")
    return value
