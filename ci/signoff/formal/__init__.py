"""Formal proofs of the rules in hdl/formal, their covers, and planted bugs that they must notice."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from tlcbench.sources import HDL

from ..stage import Check, Options, Stage
from .jobs import Bench
from .netlist import family
from .plan import Plan, load_plans

METHOD = (
    "SymbiYosys and ABC's PDR prove monitors on the pins for all time, with every input free. "
    "ABC then finds a trace that tries every rule, and a counterexample to each planted bug."
)
SCOPE = (
    "No proof is bounded in time, but each holds only for the parameters listed here. Memories return any value, "
    "so the controllers' proofs say nothing about the data that is sent."
)


def run(options: Options) -> Stage:
    plans = [plan for plan in load_plans() if plan.controller is None or plan.controller in options.controllers]
    return check_plans(plans, HDL, options.folder / "formal", options.workers)


def check_plans(plans: Sequence[Plan], hdl: Path, folder: Path, workers: int = 1) -> Stage:
    stage = Stage("formal", METHOD, notes=[SCOPE])
    with ThreadPoolExecutor(workers) as pool:
        for checks in pool.map(lambda job: job(), [job for plan in plans for job in _jobs(plan, hdl, folder)]):
            stage.checks += checks
    for plan in plans:
        families = {name for proof in plan.proofs for name in proof.families}
        if untested := sorted(families - {family(bug.breaks) for bug in plan.bugs}):
            stage.checks.append(Check(f"{plan.name} bugs", False, f"none for {', '.join(untested)}", "one a family"))
        stage.notes.append(_describe(plan))
    stage.data["settings"] = {plan.name: {one.name: dict(one.parameters) for one in plan.settings} for plan in plans}
    return stage


def _jobs(plan: Plan, hdl: Path, folder: Path) -> Iterator[Callable[[], list[Check]]]:
    benches = {setting.name: Bench(plan, setting, hdl, folder) for setting in plan.settings}
    yield from (bench.check for bench in benches.values())
    yield from (partial(benches[bug.setting].catch, bug) for bug in plan.bugs)


def _describe(plan: Plan) -> str:
    settings = (" ".join(f"{name}={value}" for name, value in one.parameters.items()) for one in plan.settings)
    return f"{plan.name}: {'; '.join(text or 'defaults' for text in settings)}. {plan.note}".strip()
