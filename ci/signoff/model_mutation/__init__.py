"""Plants seeded random bugs in the Python models, and counts how many their tests catch."""

from __future__ import annotations

import shutil
from importlib import import_module
from pathlib import Path

from tlcbench.controllers import CONTROLLERS
from tlcbench.errors import InputError

from ..mutation.cache import cached
from ..mutation.sample import Edit, Mutant, mutants_of, shuffled
from ..mutation.score import add_score, draw, read_table, write_hints
from ..stage import Options, Stage

HINTS = Path(__file__).with_name("hints.json")
ARGUMENTS = Path(__file__).with_name("arguments.json")
SCOPE = "models"
SIZE = 100
METHOD = (
    "Random changes to the models, by mutmut's operators, drawn with seed {seed}, each run until one of the models' "
    "tests fails. Only a failed assertion is a catch: a mutant that crashes or hangs is replaced. Tests were written "
    "for the survivors of seeds 1 to 3, so others score lower."
)


def run(options: Options) -> Stage:
    try:
        from .judge import MODELS, ModelJudge

        # Imported once here, and not by each forked run.
        for module in (f"{__name__}.python", "hypothesis.strategies"):
            import_module(module)
    except ModuleNotFoundError as error:
        raise InputError(f"{error.name} is missing: `make mutate` installs it") from error
    folder = options.folder / "model_mutation"
    shutil.rmtree(folder / "work", ignore_errors=True)
    left_out = set(CONTROLLERS) - set(options.controllers)
    files = [file for file in sorted(MODELS.rglob("*.py")) if file.parent.name not in left_out]
    mutants = [m for file in files for m in _mutants(file.relative_to(MODELS).as_posix(), file, folder / "cache")]
    judge = ModelJudge(folder, read_table(HINTS, SCOPE))
    results = draw(SCOPE, shuffled(mutants, options.seed, SCOPE), SIZE, judge, options.workers)
    stage = Stage("model_mutation", METHOD.format(seed=options.seed))
    add_score(stage, SCOPE, results, SIZE, read_table(ARGUMENTS, SCOPE))
    write_hints(HINTS, folder / HINTS.name, {SCOPE: results})
    return stage


def _mutants(name: str, file: Path, cache: Path) -> list[Mutant]:
    from . import python

    text = file.read_text(encoding="utf-8")
    found = cached(cache, (text, Path(python.__file__).read_bytes()), lambda: list(python.edits(text)))
    return list(mutants_of(name, text, (Edit(*edit) for edit in found)))
