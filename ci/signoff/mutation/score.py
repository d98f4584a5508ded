"""Draws a sample, has each mutant judged, and holds the score to the threshold."""

from __future__ import annotations

import math
import multiprocessing
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from enum import Enum
from typing import Any, NamedTuple, TypeVar

from tlcbench.process import die_with_parent

from ..stage import Check, Stage
from .sample import Mutant


class Fate(str, Enum):
    CAUGHT = "caught"
    IDENTICAL = "identical"
    """It compiles to the same thing."""
    PROVED = "proved"
    SURVIVED = "survived"
    REPLACED = "replaced"
    """It does not compile or run, so another is drawn."""


class Result(NamedTuple):
    fate: Fate
    detail: str = ""
    test: str = ""
    """The one that caught it."""


Judge = Callable[[Mutant], Result]
Results = list[tuple[Mutant, Result]]
Given = TypeVar("Given")
Got = TypeVar("Got")
_work: Callable[[Any], Any]
_CLEAR = 2.33
"""Standard deviations: tests that are exactly at the bar score this far above it once in a hundred samples."""


def draw(mutants: Sequence[Mutant], size: int, judge: Judge, workers: int) -> Results:
    """The first `size` that are not replaced. MUTANTS in the environment names the only ones to try."""
    if only := os.environ.get("MUTANTS", "").replace(",", " ").split():
        mutants = [mutant for mutant in mutants if mutant.name in only]
    results: Results = []
    with spread(judge, workers) as judge_all:
        while batch := mutants[len(results) : size + _count(results)[Fate.REPLACED]]:
            for mutant, result in zip(batch, judge_all(batch), strict=True):
                results.append((mutant, result))
                if only or result.fate is Fate.SURVIVED:
                    print(f"{result.fate.value} {mutant}  {result.test} {result.detail}", file=sys.stderr)
                elif len(results) % 25 == 0:
                    print(f"{len(results)} mutants judged", file=sys.stderr)
    return results


def draw_until_clear(
    mutants: Sequence[Mutant], sizes: Sequence[int], wanted_percent: int, judge: Judge, workers: int
) -> tuple[Results, int]:
    """Grows the sample through `sizes` until chance can hardly have put its score on that side of the bar.

    Returns the results and the size that was last asked for.
    """
    if os.environ.get("MUTANTS"):
        return draw(mutants, sizes[0], judge, workers), sizes[0]
    results: Results = []
    wanted = wanted_percent / 100
    for size in sizes:
        results += draw(mutants[len(results) :], size - len(results) + _count(results)[Fate.REPLACED], judge, workers)
        count = _count(results)
        judged = count[Fate.CAUGHT] + count[Fate.SURVIVED]
        if abs(count[Fate.CAUGHT] - wanted * judged) >= _CLEAR * math.sqrt(judged * wanted * (1 - wanted)):
            break
    return results, size


@contextmanager
def spread(work: Callable[[Given], Got], workers: int) -> Iterator[Callable[[Iterable[Given]], Iterator[Got]]]:
    # Forked workers inherit the work, which could not be pickled.
    global _work
    _work = work
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), die_with_parent)
    try:
        yield lambda batch: pool.map(_call, batch)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _call(given: object) -> Any:
    return _work(given)


def _count(results: Results) -> Counter[Fate]:
    return Counter(result.fate for _, result in results)


def add_score(stage: Stage, name: str, results: Results, size: int, wanted_percent: int) -> None:
    count = _count(results)
    caught, judged = count[Fate.CAUGHT], count[Fate.CAUGHT] + count[Fate.SURVIVED]
    measured = (
        f"{caught} of {judged} caught ({100 * caught / max(judged, 1):.1f} %); equivalent: "
        f"{count[Fate.IDENTICAL]} identical, {count[Fate.PROVED]} proved; {count[Fate.REPLACED]} replaced"
    )
    passed = len(results) - count[Fate.REPLACED] >= size and judged > 0 and 100 * caught >= wanted_percent * judged
    stage.checks.append(Check(name, passed, measured, f"{wanted_percent} %, from {size} mutants"))
    stage.notes += [f"survived {m}  ({result.detail})" for m, result in results if result.fate is Fate.SURVIVED]
    stage.data[name] = {
        "counts": {fate.value: count[fate] for fate in Fate},
        "mutants": [
            {"mutant": str(m), "operator": m.edit.operator, "fate": r.fate.value, "test": r.test, "detail": r.detail}
            for m, r in results
        ],
    }
