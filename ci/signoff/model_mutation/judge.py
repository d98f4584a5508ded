"""Decides the fate of a mutant of the models, running only the tests that reach its lines."""

from __future__ import annotations

from pathlib import Path

import coverage

from tlcbench.process import ToolError

from ..mutation.checkout import own_checkout
from ..mutation.sample import Mutant
from ..mutation.score import Fate, Result
from ..pytest_run import Tested

MODELS = "models/tlcmodels"
TESTS = "models/tests"
_FIRST_TRY = 40
"""Collecting all of the tests takes longer than these take to run."""


class ModelJudge:
    def __init__(self, folder: Path, tests: str = TESTS) -> None:
        """Runs every test unmutated, and raises ToolError unless all pass."""
        self._folder, checkout = folder, own_checkout(folder)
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
            codes = [compile(text, "", "exec", dont_inherit=True) for text in (mutant.original, mutant.text)]
        except SyntaxError as error:
            return Result(Fate.REPLACED, f"it does not compile: {error.msg}")
        if codes[0] == codes[1]:
            return Result(Fate.IDENTICAL, "it compiles to the same bytecode")
        checkout, tests = own_checkout(self._folder), self._reaching(mutant)
        with checkout.changed(mutant.file, mutant.text):
            for batch in filter(None, (tests[:_FIRST_TRY], tests[_FIRST_TRY:])):
                try:
                    if failed := checkout.first_failure(batch):
                        return Result(
                            Fate.CAUGHT if failed.by_assertion else Fate.REPLACED, failed.problem, failed.name
                        )
                except ToolError as error:
                    return Result(Fate.REPLACED, str(error))
        return Result(Fate.SURVIVED, f"{len(tests)} tests reach it and pass")

    def _reaching(self, mutant: Mutant) -> list[Tested]:
        """Those of the mutant's own chip or of the core come first."""
        reach, chip = self._reach.get(mutant.file, {}), Path(mutant.file).parent.name
        last = mutant.line + mutant.original.count("\n", mutant.edit.start, mutant.edit.end)
        names = {name.rpartition("|")[0] for line in range(mutant.line, last + 1) for name in reach.get(line, ())}
        own = "core" if chip == "tlcmodels" else chip
        # What runs on import, or is part of a longer statement, may matter to any test.
        tests = [
            test
            for test in self._tests
            if test.name in names
            or (("" in names or not names) and (own == "core" or {own, "core"} & set(Path(test.name).parts)))
        ]
        return sorted(tests, key=lambda test: own not in Path(test.name).parts)
