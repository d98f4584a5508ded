"""Decides the fate of a mutant of the models, running only the tests that reach its lines."""

from __future__ import annotations

import ast
import json
import os
import subprocess
import sys
from collections import Counter
from functools import cache, lru_cache
from pathlib import Path
from types import CodeType
from typing import Any

import coverage

from tlcbench.process import ToolError

from ..mutation.checkout import own_checkout
from ..mutation.sample import Mutant
from ..mutation.score import Fate, Result
from ..pytest_run import Tested, pytest_environment

MODELS = "models/tlcmodels"
TESTS = "models/tests"
_OVERHEAD_S = 0.003
"""What pytest adds to each test."""


class ModelJudge:
    def __init__(self, folder: Path, tests: str = TESTS) -> None:
        """Runs every test unmutated, and raises ToolError unless all pass."""
        self._folder, self._path, checkout = folder, tests, own_checkout(folder)
        self._catches: Counter[tuple[str, str]] = Counter()
        self._tests = checkout.passing([tests, f"--cov={MODELS}", "--cov-context=test", "--cov-report="])
        lines = coverage.CoverageData(str(checkout.root / ".coverage"))
        lines.read()
        self._reach = {
            Path(file).relative_to(checkout.root.resolve()).as_posix(): lines.contexts_by_lineno(file)
            for file in lines.measured_files()
        }
        if not any(self._reach.values()):
            raise ToolError(f"the tests ran nothing in {MODELS}: is another copy of tlcmodels installed?")

    def __call__(self, mutant: Mutant) -> Result:
        try:
            codes = _compiled(mutant.original), _compiled(mutant.text)
        except SyntaxError as error:
            return Result(Fate.REPLACED, f"it does not compile: {error.msg}")
        if codes[0] == codes[1]:
            return Result(Fate.IDENTICAL, "it compiles to the same bytecode")
        function, resident = self._function_of(mutant), _resident(os.getpid(), self._folder, self._path)
        tests = self._reaching(mutant)
        # A change to what runs on import has its tests collected again, so their files are taken a few at a time.
        batches = [tests] if function else _by_file(tests)
        with own_checkout(self._folder).changed(mutant.file, mutant.text):
            for batch in batches:
                test, problem, by_assertion = _ask(resident, mutant, function, batch)
                if problem:
                    self._catches[mutant.file, test] += by_assertion
                    return Result(Fate.CAUGHT if by_assertion else Fate.REPLACED, problem, test)
        return Result(Fate.SURVIVED, f"{len(tests)} tests reach it and pass")

    def _function_of(self, mutant: Mutant) -> int | None:
        """The first line of the function whose body has the change, unless that also runs on import."""
        reach = self._reach.get(mutant.file, {})
        for first, body in _functions(mutant.original):
            if mutant.line in body and not any("" in reach.get(line, ()) for line in body):
                return first
        return None

    def _reaching(self, mutant: Mutant) -> list[Tested]:
        """The likeliest to catch it for their time come first."""
        reach, chip = self._reach.get(mutant.file, {}), Path(mutant.file).parent.name
        last = mutant.line + mutant.original.count("\n", mutant.edit.start, mutant.edit.end)
        names = {name.rpartition("|")[0] for line in range(mutant.line, last + 1) for name in reach.get(line, ())}
        own = "core" if chip == "tlcmodels" else chip
        # What runs on import, or is part of a longer statement, may matter to any test.
        tests = [
            test
            for test in self._tests
            if test.name in names or (("" in names or not names) and (own == "core" or _folder(test) in (own, "core")))
        ]
        siblings: Counter[tuple[str, bool]] = Counter()
        cost = {}
        for test in tests:
            # A test's other parameters are less likely to see what its first did not.
            siblings[kind := (test.name.partition("[")[0], own in test.name)] += 1
            odds = (1 + 10 * self._catches[mutant.file, test.name]) * (5 if own in test.name else 1)
            cost[test.name] = (test.seconds + _OVERHEAD_S) * siblings[kind] / odds
        return sorted(tests, key=lambda test: cost[test.name])


@lru_cache(maxsize=256)
def _compiled(text: str) -> CodeType:
    return compile(text, "", "exec", dont_inherit=True)


@cache
def _functions(text: str) -> list[tuple[int, range]]:
    """Each outermost function's first line, and the lines of its body."""
    found, waiting = [], list(ast.parse(text).body)
    while waiting:
        if isinstance(node := waiting.pop(), ast.ClassDef):
            waiting += node.body
        elif isinstance(node, ast.FunctionDef) and node.body[0].lineno > node.lineno:
            first = node.decorator_list[0].lineno if node.decorator_list else node.lineno
            found.append((first, range(node.body[0].lineno, (node.end_lineno or 0) + 1)))
    return found


def _folder(test: Tested) -> str:
    return test.name.partition("::")[0].split("/")[-2]


def _by_file(tests: list[Tested]) -> list[list[Tested]]:
    """The tests of the two likeliest files, then the others."""
    first = list(dict.fromkeys(test.name.partition("::")[0] for test in tests))[:2]
    batches = ([test for test in tests if (test.name.partition("::")[0] in first) == early] for early in (True, False))
    return [batch for batch in batches if batch]


@cache
def _resident(_process: int, folder: Path, tests: str) -> subprocess.Popen[str]:
    """This process's own. It ends with its input, and has read the unchanged models by the time it is returned."""
    root = own_checkout(folder).root
    env = {**pytest_environment(root), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, str(Path(__file__).with_name("resident.py")), tests]
    resident = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=root, env=env, text=True)
    assert resident.stdout
    if not resident.stdout.readline():
        raise ToolError("the tests of the models could not be collected")
    return resident


def _ask(resident: subprocess.Popen[str], mutant: Mutant, function: int | None, tests: list[Tested]) -> list[Any]:
    """The first test that fails, its problem, and whether that is an assertion's."""
    assert resident.stdin and resident.stdout
    seconds = {test.name: test.seconds for test in tests}
    print(json.dumps({"file": mutant.file, "function": function, "tests": seconds}), file=resident.stdin, flush=True)
    if not (answer := resident.stdout.readline()):
        raise ToolError("the process that runs the tests of the models has ended")
    return list(json.loads(answer))
