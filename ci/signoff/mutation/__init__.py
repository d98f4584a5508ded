"""Plants seeded random bugs in the Verilog, and counts how many the tests catch."""

from __future__ import annotations

import shutil
from pathlib import Path

from tlcbench.controllers import CONTROLLERS
from tlcbench.sim.runners.simulators import SIMULATORS
from tlcbench.sources import HDL

from ..stage import Options, Stage
from . import miter
from .judge import VerilogJudge
from .scopes import bus_scope, controller_scope
from .score import Fate, add_score, draw, read_table, write_hints

HINTS = Path(__file__).with_name("hints.json")
ARGUMENTS = Path(__file__).with_name("arguments.json")
METHOD = (
    "Random one-place changes to the Verilog, drawn with seed {seed}, each run on Icarus until a test fails. A crash "
    "is not a catch. Equivalent means identical after elaboration, proved by a miter at some of the suite's parameter "
    "sets, or argued in writing. Tests were written for the survivors of seeds 1 to 3, so others score lower."
)


def run(options: Options) -> Stage:
    SIMULATORS["icarus"].require()
    miter.require()
    folder = options.folder / "mutation"
    shutil.rmtree(folder / "work", ignore_errors=True)
    hdl = shutil.copytree(HDL, folder / "work" / "original", copy_function=shutil.copyfile)
    scopes = [controller_scope(name, hdl, options.seed) for name in options.controllers]
    if CONTROLLERS[0] in options.controllers:  # Its suite has most of the bus tests.
        scopes.append(bus_scope(hdl, options.seed))
    stage, results = Stage("mutation", METHOD.format(seed=options.seed)), {}
    for scope in scopes:
        mutants = scope.mutants(hdl, options.seed)
        arguments = read_table(ARGUMENTS, scope.name)
        hints = read_table(HINTS, scope.name) | dict.fromkeys(arguments, Fate.ARGUED.value)
        judge = VerilogJudge(scope, hdl, folder, hints, mutants)
        results[scope.name] = draw(scope.name, mutants, scope.size, judge, options.workers)
        add_score(stage, scope.name, results[scope.name], scope.size, arguments)
    write_hints(HINTS, folder / HINTS.name, results)
    return stage
