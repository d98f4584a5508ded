"""Decides the fate of a mutant of the models, running only the tests that reach its lines."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import coverage
import pytest

from tlcbench.process import ToolError

from ..mutation.cache import cached, content
from ..mutation.forked_pytest import Tested, run_pytest
from ..mutation.sample import Mutant
from ..mutation.score import Fate, Result
from ..stage import ROOT

MODELS = ROOT / "models" / "tlcmodels"
TESTS = "models/tests"


class SameExamples:
    """Hypothesis must try the same examples on the original and on every mutant, and need not shrink them."""

    def pytest_configure(self) -> None:
        from hypothesis import HealthCheck, Phase, settings

        phases = Phase.explicit, Phase.generate
        settings.register_profile(
            "mutation", derandomize=True, database=None, deadline=None, phases=phases, suppress_health_check=HealthCheck
        )
        settings.load_profile("mutation")


class LineRecorder:
    """Notes which tests run each line. What runs during collection belongs to the test named ""."""

    def __init__(self, file: Path) -> None:
        self._coverage = coverage.Coverage(str(file), config_file=False, include=f"{MODELS}/*")

    def pytest_plugin_registered(self, plugin: object) -> None:
        if plugin is self:
            self._coverage.start()

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._coverage.switch_context(nodeid)

    @pytest.hookimpl(trylast=True)
    def pytest_unconfigure(self) -> None:
        self._coverage.stop()
        self._coverage.save()


def version() -> str:
    return content([*(ROOT / "models").rglob("*.py"), *(ROOT / "docs/models").glob("*"), ROOT / "ci/constraints.txt"])


class ModelJudge:
    def __init__(self, folder: Path, hints: Mapping[str, str]) -> None:
        """Runs every test unmutated, and raises ToolError unless all pass."""
        self._folder, self._hints, self._version = folder, hints, version()
        self._seconds, self._reach = cached(folder / "cache", ("baseline", self._version), self._baseline)

    def _baseline(self) -> tuple[dict[str, float], dict[str, dict[str, list[str]]]]:
        file = self._folder / "lines.coverage"
        file.unlink(missing_ok=True)
        tested = run_pytest([TESTS], self._folder / "work", 3600, plugins=[SameExamples(), LineRecorder(file)])
        if tested.failed:
            raise ToolError(f"{tested.failed} does not pass unmutated: {tested.message}")
        data = coverage.CoverageData(str(file))
        data.read()
        if not data.measured_files():
            raise ToolError(f"the tests ran nothing in {MODELS}: is another copy of tlcmodels installed?")
        files = {Path(name).relative_to(MODELS).as_posix(): name for name in data.measured_files()}
        lines = {short: data.contexts_by_lineno(name) for short, name in files.items()}
        return tested.passed, {short: {str(n): tests for n, tests in lines[short].items()} for short in lines}

    def __call__(self, mutant: Mutant) -> Result:
        fate, detail, test, arguable = cached(
            self._folder / "cache", (self._version, mutant), lambda: self._judge(mutant)
        )
        return Result(Fate(fate), detail, test, arguable)

    def _judge(self, mutant: Mutant) -> Result:
        try:
            codes = [compile(text, "", "exec", dont_inherit=True) for text in (mutant.original, mutant.text)]
        except SyntaxError as error:
            return Result(Fate.REPLACED, f"it does not compile: {error.msg}")
        if codes[0] == codes[1]:
            return Result(Fate.IDENTICAL, "it compiles to the same bytecode")
        if not (batches := self._batches(mutant)):
            return Result(Fate.SURVIVED, "no test reaches it", arguable=True)
        for tests in batches:
            tested = self._run(mutant, tests)
            if tested.by_assertion:
                return Result(Fate.CAUGHT, tested.message, tested.failed)
            if tested.failed:
                return Result(Fate.REPLACED, tested.message, tested.failed if tested.failed in self._seconds else "")
        return Result(Fate.SURVIVED, f"{sum(map(len, batches))} tests reach it and pass", arguable=True)

    def _batches(self, mutant: Mutant) -> list[list[str]]:
        """The hinted test, then the tests of the mutant's own chip or of the core, then the others, quickest first."""
        reach = self._reach.get(mutant.file, {})
        last = mutant.line + mutant.original.count("\n", mutant.edit.start, mutant.edit.end)
        tests = {test for line in range(mutant.line, last + 1) for test in reach.get(str(line), ())}
        chip = Path(mutant.file).parent.name
        if not tests or "" in tests:
            # It runs on import, or is part of a longer statement, so any test may depend on it.
            tests = {test for test in self._seconds if not chip or Path(test).parts[2] in (chip, "core")}
        batches: defaultdict[int, list[str]] = defaultdict(list)
        for test in sorted(tests & self._seconds.keys(), key=lambda test: (self._seconds[test], test)):
            own = Path(test).parts[2] == (chip or "core")
            batches[0 if test == self._hints.get(mutant.name) else 1 if own else 2].append(test)
        return [batches[rank] for rank in sorted(batches)]

    def _run(self, mutant: Mutant, tests: Sequence[str]) -> Tested:
        return run_pytest(
            sorted({test.partition("::")[0] for test in tests}),
            self._folder / "work" / str(os.getpid()),
            10 + 3 * sum(self._seconds[test] for test in tests),
            changed={MODELS / mutant.file: mutant.text},
            only=tests,
            plugins=[SameExamples()],
        )
