"""Plants random bugs in the Python models, and counts how many their tests catch."""

from __future__ import annotations

import shutil

from tlcbench.controllers import CONTROLLERS
from tlcbench.errors import InputError

from ..mutation.sample import Mutant, mutants_of, shuffled
from ..mutation.score import add_score, draw
from ..stage import ROOT, Options, Stage

SIZE = 100
WANTED_PERCENT = 90
METHOD = (
    "Random changes to the models, by mutmut's operators, drawn afresh for each commit, each run until one of the "
    "models' tests fails. Only a failed assertion is a catch: a mutant that crashes or hangs is replaced. A change to "
    "nothing but a message's wording is left out."
)


def run(options: Options) -> Stage:
    try:
        from .judge import MODELS, ModelJudge
        from .python import edits
    except ModuleNotFoundError as error:
        raise InputError(f"{error.name} is missing: `make mutate` installs it") from error
    folder = options.folder / "model_mutation"
    shutil.rmtree(folder, ignore_errors=True)
    left_out = set(CONTROLLERS) - set(options.controllers)
    mutants: list[Mutant] = []
    for file in sorted((ROOT / MODELS).rglob("*.py")):
        if file.parent.name not in left_out:
            text = file.read_text(encoding="utf-8")
            mutants += mutants_of(file.relative_to(ROOT).as_posix(), text, edits(text))
    stage = Stage("model_mutation", METHOD)
    results = draw(shuffled(mutants, options.seed), SIZE, ModelJudge(folder), options.workers)
    add_score(stage, "models", results, SIZE, WANTED_PERCENT)
    return stage
