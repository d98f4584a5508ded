"""tlcbench sim: the regression."""

from __future__ import annotations

import argparse
import os
import re
import shutil
import tempfile
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from tlcmodels import CHIPS

from ..controllers import has_controller
from ..errors import InputError
from ..files import output_file
from ..sim.recording import FILE_NAME
from ..sim.runners.simulators import SIMULATORS
from ..suites.job import Job, regression_jobs, soak_jobs
from ..suites.regression import run_jobs
from .options import chip_name, whole_number
from .summary import Summary
from .waveform import report_of

WAVES = "waves"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("chips", nargs="*", type=chip_name, metavar="CHIP", help=f"{', '.join(CHIPS)} (default: all)")
    add("--test", action="append", metavar="NAME", help="only tests of this name or pattern; may be repeated")
    add("--list", action="store_true", help="name the tests and run none")
    add("--long", action="store_true", help="also the long tests, which are best run on Verilator")
    add("--seed", type=whole_number(0, 2**31), default=1, help="of all random stimulus (default: 1)")
    add(
        "--seeds",
        type=whole_number(1, 10**6),
        metavar="N",
        help="soak: N runs with random parameters, shared among the chips",
    )
    add("--shard", type=_shard, metavar="K/N", help="the Kth of N equal parts of the tests")
    add("--sim", choices=list(SIMULATORS), default="icarus", help="the simulator (default: icarus)")
    add("--waves", action="store_true", help="write a waveform of every test that is run")
    add("--jobs", "-j", type=whole_number(1, 1024), help="simulations at once (default: one for each core)")
    add("--tx", action="append", default=[], metavar="SPEC", help="a pytest-xdist remote worker, such as ssh=HOST")
    add("--build-dir", type=Path, default=Path("build"), metavar="DIR", help="for waveforms and logs (default: build)")
    add("--junit", type=Path, metavar="FILE", help="JUnit XML (default: DIR/junit.xml)")


def _shard(text: str) -> tuple[int, int]:
    if (parts := re.fullmatch(r"(\d+)/(\d+)", text)) and 1 <= int(parts[1]) <= int(parts[2]):
        return int(parts[1]), int(parts[2])
    raise argparse.ArgumentTypeError(f"must be K/N with K from 1 to N, not {text!r}")


def choose_jobs(args: argparse.Namespace) -> list[Job]:
    chips = list(dict.fromkeys(args.chips or filter(has_controller, CHIPS)))
    # A long test that is asked for by its very name runs too.
    usual = regression_jobs(chips, args.seed, long=args.long, named=args.test or ())
    jobs = soak_jobs(chips, args.seed, args.seeds) if args.seeds else usual
    if args.test:
        for pattern in args.test:
            if not any(fnmatchcase(job.case, pattern) for job in jobs):
                raise InputError(f"no test matches {pattern!r}; `tlcbench sim --list` names them")
        jobs = [job for job in jobs if any(fnmatchcase(job.case, pattern) for pattern in args.test)]
    if args.shard:
        jobs = jobs[args.shard[0] - 1 :: args.shard[1]]
    if not jobs:
        raise InputError("there is no test to run in this shard")
    return [replace(job, simulator=args.sim, record=args.waves or job.case == WAVES) for job in jobs]


def run(args: argparse.Namespace) -> int:
    jobs = choose_jobs(args)
    if args.list:
        print("\n".join(dict.fromkeys(f"{job.chip} {job.case}" for job in jobs)))
        return 0
    if not args.tx:
        SIMULATORS[args.sim].require()
    (args.build_dir / "sim").mkdir(parents=True, exist_ok=True)
    # A folder for each run, so that two at once do not disturb each other.
    folder = Path(tempfile.mkdtemp(prefix="run-", dir=args.build_dir / "sim")).resolve()
    summary = Summary(len(jobs), args.build_dir / "sim" / folder.name)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        with output_file(args.junit or args.build_dir / "junit.xml") as junit:
            run_jobs(jobs, folder, junit, summary.add, min(args.jobs or cores, len(jobs)), args.tx)
        for job, _ in summary.results:
            if job.record and (folder / job.name / FILE_NAME).exists():
                vcd = args.build_dir / WAVES / f"{job.chip if job.case == WAVES else job.name}.vcd"
                report_of(job, folder / job.name, vcd, gtkw=True)
                summary.notes.append(f"waveform: {vcd}")
    finally:
        if not summary.failures:
            shutil.rmtree(folder, ignore_errors=True)
    summary.print_end()
    return 1 if summary.failures else 0
