"""Draws a sample, has each mutant judged, and holds the score to the threshold."""

from __future__ import annotations

import json
import multiprocessing
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from tlcbench.process import die_with_parent

from ..stage import Check, Stage
from .sample import Mutant

WANTED_PERCENT = 95


class Fate(str, Enum):
    CAUGHT = "caught"
    IDENTICAL = "identical"
    """It compiles to the same thing."""
    PROVED = "proved"
    ARGUED = "argued"
    """Equivalent by a written argument, which no tool has checked."""
    SURVIVED = "survived"
    REPLACED = "replaced"
    """It does not compile or run, so another is drawn."""


class Result(NamedTuple):
    fate: Fate
    detail: str = ""
    test: str = ""
    """The one that caught it, or "proved": what to try first next time."""
    arguable: bool = False
    """A survivor that nothing has shown to differ from the original."""


Judge = Callable[[Mutant], Result]
Results = list[tuple[Mutant, Result]]
_judge: Judge


def draw(scope: str, mutants: Sequence[Mutant], size: int, judge: Judge, workers: int) -> Results:
    """The first `size` that are not replaced. MUTANTS in the environment names the only ones to try."""
    if only := os.environ.get("MUTANTS", "").replace(",", " ").split():
        mutants = [mutant for mutant in mutants if mutant.name in only]
    results: Results = []
    with _spread(judge, workers) as judge_all:
        while batch := mutants[len(results) : size + _count(results)[Fate.REPLACED]]:
            for mutant, result in zip(batch, judge_all(batch), strict=True):
                results.append((mutant, result))
                if only or result.fate is Fate.SURVIVED:
                    print(f"{scope}: {result.fate.value} {mutant}  {result.test} {result.detail}", file=sys.stderr)
                elif len(results) % 25 == 0:
                    print(f"{scope}: {len(results)} mutants judged", file=sys.stderr)
    return results


@contextmanager
def _spread(judge: Judge, workers: int) -> Iterator[Callable[[Sequence[Mutant]], Iterator[Result]]]:
    # Forked workers inherit the judge, which could not be pickled.
    global _judge
    _judge = judge
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), die_with_parent)
    try:
        yield lambda batch: pool.map(_call_judge, batch)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _call_judge(mutant: Mutant) -> Result:
    return _judge(mutant)


def _count(results: Results) -> Counter[Fate]:
    return Counter(result.fate for _, result in results)


def add_score(stage: Stage, scope: str, results: Results, size: int, arguments: Mapping[str, str]) -> None:
    refuted = [
        mutant
        for mutant, result in results
        if mutant.name in arguments and result.fate in (Fate.CAUGHT, Fate.SURVIVED) and not result.arguable
    ]
    results = [
        (
            mutant,
            Result(Fate.ARGUED, arguments[mutant.name]) if result.arguable and mutant.name in arguments else result,
        )
        for mutant, result in results
    ]
    count = _count(results)
    caught, judged = count[Fate.CAUGHT], count[Fate.CAUGHT] + count[Fate.SURVIVED]
    drawn = len(results) - count[Fate.REPLACED]
    aside = ", ".join(f"{count[fate]} {fate.value}" for fate in (Fate.IDENTICAL, Fate.PROVED, Fate.ARGUED))
    measured = (
        f"{caught} of {judged} caught ({100 * caught / max(judged, 1):.1f} %); "
        f"equivalent: {aside}; {count[Fate.REPLACED]} replaced"
    )
    passed = drawn >= size and judged > 0 and 100 * caught >= WANTED_PERCENT * judged
    stage.checks.append(Check(scope, passed, measured, f"{WANTED_PERCENT} %, from {size} mutants"))
    stage.checks += [Check(scope, False, f"{mutant} is not equivalent", "its argument removed") for mutant in refuted]
    for fate in (Fate.SURVIVED, Fate.ARGUED):
        stage.notes += [f"{scope}: {fate.value} {m}  ({result.detail})" for m, result in results if result.fate is fate]
    stage.data[scope] = {
        "counts": {fate.value: count[fate] for fate in Fate},
        "mutants": [
            {"mutant": str(m), "operator": m.edit.operator, "fate": r.fate.value, "test": r.test, "detail": r.detail}
            for m, r in results
        ],
    }


def read_table(file: Path, scope: str) -> dict[str, str]:
    """One scope of a hints or arguments file: a text for each mutant's name."""
    table: dict[str, str] = json.loads(file.read_text(encoding="utf-8")).get(scope, {})
    return table


def write_hints(known: Path, file: Path, results: Mapping[str, Results]) -> None:
    """`known`, brought up to date, as `file`."""
    hints = json.loads(known.read_text(encoding="utf-8"))
    for scope, judged in results.items():
        kept = hints.get(scope, {}) if os.environ.get("MUTANTS") else {}
        hints[scope] = kept | {mutant.name: result.test for mutant, result in judged if result.test}
    file.write_text(json.dumps(hints, indent=0, sort_keys=True) + "\n")
