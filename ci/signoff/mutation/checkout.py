"""A copy of the project for each worker, in which one file at a time is changed."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from tlcbench.process import ToolError

from ..pytest_run import Tested, run_pytest
from ..stage import ROOT

_COPIED = ("ci", "docs", "hdl", "models", "tb")
# Hypothesis must try the same examples on the original and on every mutant.
_PYTEST = ("-x", "--tb=short", "--hypothesis-seed=0", "-pno:xdist")


class Checkout:
    def __init__(self, folder: Path) -> None:
        self.root = folder / str(os.getpid())
        self.scratch = self.root / "build"
        for name in _COPIED:
            shutil.copytree(
                ROOT / name, self.root / name, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True
            )
        shutil.copyfile(ROOT / "pyproject.toml", self.root / "pyproject.toml")
        self.scratch.mkdir(exist_ok=True)

    @contextmanager
    def changed(self, file: str, text: str) -> Iterator[None]:
        path = self.root / file
        original = path.read_text(encoding="utf-8")
        _write(path, text)
        try:
            yield
        finally:
            _write(path, original)

    def passing(self, arguments: Sequence[str]) -> list[Tested]:
        """The tests that ran, quickest first. Raises ToolError if one fails."""
        ran = run_pytest([*_PYTEST, *arguments], self.scratch, self.root)
        for test in ran:
            if test.problem and not test.skipped:
                raise ToolError(f"{test.name} does not pass unmutated: {test.problem}")
        return sorted((test for test in ran if not test.skipped), key=lambda test: test.seconds)

    def first_failure(self, tests: Sequence[Tested]) -> Tested | None:
        """Raises ToolError if they hang. The time allowed has room for a machine that has become busy."""
        patience_s = 30 + 5 * sum(test.seconds for test in tests)
        ran = run_pytest([*_PYTEST, *(test.name for test in tests)], self.scratch, self.root, patience_s)
        return next((test for test in ran if test.problem), None)


def own_checkout(folder: Path) -> Checkout:
    """This process's, made on first use. A forked worker must not share its parent's."""
    return _checkout_of(os.getpid(), folder)


@cache
def _checkout_of(_process: int, folder: Path) -> Checkout:
    return Checkout(folder)


def _write(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8")
    # Python takes bytecode for current if the size and the second of the last change are the same.
    for stale in path.parent.glob(f"__pycache__/{path.stem}.*"):
        stale.unlink()
