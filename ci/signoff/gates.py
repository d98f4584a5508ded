"""The synthesised netlists against the models, from an unknown power-up state."""

from __future__ import annotations

import shutil
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from tlcbench.process import ToolError
from tlcbench.sources import HDL
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Outcome, Verdict, run_job

from .gate_netlist import Gates, synthesise_gates, write_hdl
from .ice40 import Top
from .stage import Check, Options, Stage, main

BUS_JOBS = (Job("tlc5940", "bus-axil"), Job("tlc5940", "bus-wb"))

PLANTED_IN = Job("tlc5940", "smoke")
PLANTED_FILE = "tlc5940/tlc5940_ctrl.v"
MISSING_RESET = {
    "reg want_status = 1'b0,": "reg want_status,",
    "{want_status, want_burn, need_frame,": "{want_burn, need_frame,",
}

METHOD = (
    "Yosys's iCE40 netlist of each top runs the smoke test on Icarus, in closed loop with the model. Every flip-flop "
    "and RAM bit without an initial value in the RTL starts as X."
)
NOTES = (
    "The pin sequencers rely on declared initial values, as FPGAs give them. A target that ignores initial values, "
    "such as an ASIC, is not verified.",
    "The cells have no delays, and a RAM word that is read while it is written gives its old value.",
    "Behind a bus the controller stays a module of its own, so that the bench can watch its host port.",
)


def gates_of(job: Job, folder: Path, hdl: Path = HDL) -> Gates:
    design = job.resolve()[1].design()
    return synthesise_gates(Top(design.top, design.parameters), folder / "yosys", hdl)


def simulate(job: Job, gates: Gates, folder: Path) -> Outcome:
    return run_job(job, folder, hdl=write_hdl(gates, folder / "hdl"))


def check_netlist(job: Job, folder: Path, hdl: Path = HDL) -> Check:
    gates = gates_of(job, folder, hdl)
    outcome = simulate(job, gates, folder)
    passed = outcome.verdict is Verdict.PASSED
    measured = (
        f"{f'{outcome.frames} frames checked' if passed else _describe(outcome)}; {len(gates.unknown)} of "
        f"{len(gates.cells('SB_DFF'))} flip-flops and {gates.unknown_ram_bits} RAM bits start as X"
    )
    return Check(str(gates.top), passed and gates.unknown_ram_bits > 0, measured, f"{job.case} passes")


def check_missing_reset(job: Job, folder: Path) -> Check:
    """The same netlist passes when it starts from zeros, so it is the unknown start that shows the bug."""
    hdl = Path(shutil.copytree(HDL, folder / "planted", copy_function=shutil.copyfile))
    text = (hdl / PLANTED_FILE).read_text()
    for old, new in MISSING_RESET.items():
        if text.count(old) != 1:
            raise ToolError(f"`{old}` occurs {text.count(old)} times in {PLANTED_FILE}, so the bug cannot be planted")
        text = text.replace(old, new)
    (hdl / PLANTED_FILE).write_text(text)
    gates = gates_of(job, folder, hdl)
    from_x = simulate(job, gates, folder / "from-x")
    from_zeros = simulate(job, replace(gates, unknown=frozenset()), folder / "from-zeros")
    return Check(
        "a planted missing reset",
        (from_x.verdict, from_zeros.verdict) == (Verdict.FAILED, Verdict.PASSED),
        f"from X it {_describe(from_x)}; from zeros it {_describe(from_zeros)}",
        "fails from X only",
    )


def _describe(outcome: Outcome) -> str:
    return f"{outcome.verdict.value} {outcome.message}".strip()


def run(options: Options) -> Stage:
    folder = options.folder / "gates"
    shutil.rmtree(folder, ignore_errors=True)
    jobs = [Job(chip, "smoke") for chip in options.controllers]
    jobs += [job for job in BUS_JOBS if job.chip in options.controllers]
    work: list[Callable[[], Check]] = [
        partial(check_netlist, replace(job, seed=options.seed), folder / job.name) for job in jobs
    ]
    work.append(partial(check_missing_reset, replace(PLANTED_IN, seed=options.seed), folder / "missing-reset"))
    with ThreadPoolExecutor(options.workers) as pool:
        return Stage("gates", METHOD, list(pool.map(lambda check: check(), work)), list(NOTES))


if __name__ == "__main__":
    main("gates", run)
