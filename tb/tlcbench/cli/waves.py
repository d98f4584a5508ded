"""tlcbench waves: runs one test afresh, and opens its waveform in GTKWave."""

from __future__ import annotations

import argparse
import json
import shutil
import subprocess
from dataclasses import replace

from tlcmodels import CHIPS

from ..errors import InputError
from ..suites.job import Job
from . import sim
from .options import chip_name


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("chip", nargs="?", type=chip_name, metavar="CHIP", help="(default: that of the last run's first failure)")
    add("--test", metavar="NAME", help="(default: the last run's first failure, or else a short run that passes)")
    sim.add_run_arguments(parser)
    parser.set_defaults(seed=None, sim=None)


def choose_job(args: argparse.Namespace) -> Job:
    """What is not given is taken from the failure, so that the same run is seen."""
    try:
        failed = [Job(**each) for each in json.loads((args.build_dir / sim.FAILED_JOBS).read_text("utf-8"))]
    except (OSError, ValueError, TypeError):
        failed = []
    fitting = (job for job in failed if args.chip in (None, job.chip) and args.test in (None, job.case))
    job = next(fitting, Job(args.chip or (failed[0].chip if failed else CHIPS[0]), args.test or sim.WAVES))
    job.resolve()
    return replace(
        job,
        seed=job.seed if args.seed is None else args.seed,
        simulator=args.sim or job.simulator,
        hdl=sim.hdl_option(args) or job.hdl,
        record=True,
        dump_from_ps=0,
    )


def run(args: argparse.Namespace) -> int:
    job = choose_job(args)
    summary = sim.simulate([job], args.build_dir, args.build_dir / sim.WAVES / "junit.xml", verbose=True)
    if job.name not in summary.waveforms:
        raise InputError("the simulation did not start, so there is no waveform")
    waveform = summary.waveforms[job.name]
    if not shutil.which("gtkwave"):
        raise InputError(f"GTKWave is missing: install it, or open {waveform.path} in another viewer")
    if subprocess.run(["gtkwave", waveform.path.name, waveform.save_file.name], cwd=waveform.path.parent).returncode:
        raise InputError(f"GTKWave could not open {waveform.path}; it needs a display")
    return 0
