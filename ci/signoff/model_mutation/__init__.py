"""Plants random bugs in the Python models, and counts how many their tests catch."""

from __future__ import annotations

import shutil

from tlcbench.controllers import CONTROLLERS
from tlcbench.errors import InputError

from ..mutation.sample import Mutant, mutants_of, shuffled
from ..mutation.score import add_score, draw_until_clear
from ..stage import ROOT, Options, Stage
from .equivalents import RECORD, kind_of, recorded

SIZES = (200, 400, 800, 1600, 3200)
WANTED_PERCENT = 95
METHOD = (
    "Random changes to the models, by mutmut's operators, drawn afresh for each commit, each run until one of the "
    "models' tests fails. Only a failed assertion is a catch: a mutant that crashes or hangs is replaced. A change to "
    "nothing but a message's wording is left out, and so is one that is recorded as equivalent. The sample is doubled "
    "until it is clear on which side of the bar the score lies."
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
    equivalent = recorded()
    ranked = shuffled(
        (mutant for mutant in mutants if mutant.name not in equivalent and not kind_of(mutant)), options.seed
    )
    results, size = draw_until_clear(ranked, SIZES, WANTED_PERCENT, ModelJudge(folder), options.workers)
    add_score(stage, "models", results, size, WANTED_PERCENT)
    stage.notes.append(
        f"{len(mutants) - len(ranked)} of the {len(mutants)} possible mutants are recorded as equivalent"
    )
    if not left_out and (gone := sorted(equivalent.keys() - {mutant.name for mutant in mutants})):
        stage.notes.append(f"the lines of these records in {RECORD.name} have changed: {', '.join(gone)}")
    return stage
