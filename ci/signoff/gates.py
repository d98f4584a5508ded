"""Synthesised netlists against the models, from an unknown power-up state."""

from __future__ import annotations

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from tlcbench.controllers import CONTROLLERS
from tlcbench.controllers.headers import BUSES
from tlcbench.sources import HDL
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Outcome, Verdict, run_job

from .stage import Check, Options, Stage, main
from .yosys import Top, run_yosys

# A simulator's `if` takes an unknown enable or reset for 0, so those become gates. Memories stay arrays.
_GATES = "synth -flatten -run :fine; opt -full; techmap; opt -fast; abc -g simple; dffunmap"
FLOWS = {
    "gates": _GATES,
    "gates without initial values": f"setattr -unset init; {_GATES}",
    "iCE40": "synth_ice40; write_file cells.v +/ice40/cells_sim.v",
}
METHOD = (
    "Yosys's netlists run a test on Icarus, in closed loop with the model. In plain gates, every flip-flop and memory "
    "word without an initial value starts as X, and with HARD_RESET that is all of them. The iCE40's flip-flops "
    "start at 0."
)
NOTES = (
    "The cells have no delays, and a RAM word that is read while it is written gives its old value.",
    "Behind a bus the controller stays a module of its own, so that the bench can watch its host port.",
)


def simulate(job: Job, flow: str, folder: Path) -> Outcome:
    design = job.resolve()[1].design()
    keep_controller = f"setattr -set keep_hierarchy 1 {design.top}/c:ctrl"
    commands = [
        keep_controller,
        *FLOWS[flow].split("; "),
        "opt_clean -purge",
        "splitnets",
        "write_verilog -noattr netlist.v",
    ]
    run_yosys(Top(design.top, design.parameters), commands, folder / "yosys")
    netlist = "".join(path.read_text() for path in sorted((folder / "yosys").glob("[cn]*.v")))
    # The harness still sets the parameters.
    declared = "".join(f"\nparameter {name} = 0;" for name in design.parameters)
    netlist = re.sub(rf"(?ms)^module {design.top}\(.*?;", lambda header: header[0] + declared, netlist)
    source = folder / "hdl" / design.top_source.relative_to(HDL)
    source.parent.mkdir(parents=True, exist_ok=True)
    source.write_text(f"`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{netlist}")
    return run_job(job, folder / "run", hdl=folder / "hdl")


def check(job: Job, flow: str, wanted: Verdict, folder: Path) -> Check:
    outcome = simulate(job, flow, folder)
    name = " ".join([job.name, *(f"{name}={value}" for name, value in job.parameters.items()), "in", flow])
    measured = f"{outcome.verdict.value}: {outcome.message or f'{outcome.frames} frames checked'}"
    return Check(name, outcome.verdict is wanted, measured, wanted.value)


def run(options: Options) -> Stage:
    jobs = [Job(chip, "smoke", options.seed) for chip in options.controllers]
    jobs += [Job(CONTROLLERS[0], f"bus-{bus}", options.seed) for bus in BUSES if CONTROLLERS[0] in options.controllers]
    runs = [(job, flow, Verdict.PASSED) for job in jobs for flow in ("gates", "iCE40")]
    runs += [
        (replace(job, parameters={"HARD_RESET": 1}), "gates without initial values", Verdict.PASSED) for job in jobs
    ]
    # This shows that the unknown start can fail a design.
    runs.append((jobs[0], "gates without initial values", Verdict.FAILED))
    with ThreadPoolExecutor(options.workers) as pool:
        checks = [pool.submit(check, *each, options.folder / "gates" / str(index)) for index, each in enumerate(runs)]
        return Stage("gates", METHOD, [each.result() for each in checks], list(NOTES))


if __name__ == "__main__":
    main("gates", run)
