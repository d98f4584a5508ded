"""The cocotb test module: runs the job that the environment names, inside the simulator."""

from __future__ import annotations

import inspect
import json
import os
from dataclasses import asdict, replace
from importlib import import_module
from pathlib import Path
from typing import Any

import cocotb

from ..sim.handles import HandleTap
from ..sim.harness import recorded
from ..sim.probe import ProbeTap
from ..sim.recording import Recorder
from ..sim.tap import Tap
from ..uvm.failure import BenchFailure
from ..uvm.script_test import run_script
from ..uvm.setup import Setup
from .job import ENVIRONMENT_NAME, FAILURE_FILE, RESULT_FILE, Job


def preload() -> None:
    """Called in a waiting simulator, so that its forks inherit what the job imports."""
    Job.from_json(os.environ[ENVIRONMENT_NAME]).resolve()[1].make_model()
    # pyuvm and NumPy do these on first use, which would take a quarter of a short test's time.
    inspect.stack()
    import_module("numpy.ma")


@cocotb.test()
async def run_job(harness: Any) -> None:
    job = Job.from_json(os.environ[ENVIRONMENT_NAME])
    case, target = job.resolve()
    model, design = target.make_model(), target.design(waves=job.record)
    tap: Tap
    if case.plain_handles:
        tap = HandleTap(model, {name: getattr(harness, name) for name in recorded(design, model)})
    else:
        tap = ProbeTap(harness, design, model, four_state=job.simulator == "icarus")
    setup = Setup(harness, target, model, tap, job.seed)
    if job.record:
        recorder = Recorder(model)
        setup = replace(setup, listeners=[recorder], on_expected=recorder.note)
    try:
        scenario = await run_script(setup, case.script)
    finally:
        if BenchFailure.first:
            Path(FAILURE_FILE).write_text(json.dumps(asdict(BenchFailure.first)), "utf-8")
    result = {
        "frames": scenario.scoreboard.frames_checked,
        "scans": scenario.scoreboard.scans_checked,
        "statuses": scenario.scoreboard.statuses_checked,
        "simulated_ps": model.now_ps,
        # A hard reset cuts pulses on purpose.
        "slack_ps": {} if target.hard_reset else {rule: margin.slack_ps for rule, margin in model.margins.items()},
        "coverage": scenario.env.coverage.hits,
        "figures": scenario.figures,
    }
    Path(RESULT_FILE).write_text(json.dumps(result))
