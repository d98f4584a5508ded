"""tlcbench sim: the regression."""

from __future__ import annotations

import argparse
import json
import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import asdict, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from tlcmodels import CHIPS

from ..controllers import has_controller
from ..errors import InputError
from ..files import output_file
from ..sim.harness import DUMP_CLOCKS
from ..sim.recording import FILE_NAME
from ..sim.runners.simulators import SIMULATORS
from ..sources import HDL, digest
from ..suites.causes import causes_of
from ..suites.job import Job, regression_jobs, soak_jobs
from ..suites.regression import run_jobs
from ..suites.runner import Outcome, run_job
from .options import chip_name, whole_number
from .summary import Summary
from .waveform import write_waveform

WAVES = "waves"
FAILED_JOBS = "waves/failed.json"
"""Scratch that tells `tlcbench waves` what failed last."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("chips", nargs="*", type=chip_name, metavar="CHIP", help=f"{', '.join(CHIPS)} (default: all)")
    add("--test", action="append", metavar="NAME", help="only tests of this name or pattern; may be repeated")
    add("--list", action="store_true", help="name the tests and run none")
    add("--long", action="store_true", help="also the long tests, which are best run on Verilator")
    add(
        "--seeds",
        type=whole_number(1, 10**6),
        metavar="N",
        help="soak: N runs with random parameters, shared among the chips",
    )
    add("--shard", type=_shard, metavar="K/N", help="the Kth of N equal parts of the tests")
    add("--waves", action="store_true", help="write a waveform of every test that is run")
    add("--jobs", "-j", type=whole_number(1, 1024), help="simulations at once (default: one for each core)")
    add("--tx", action="append", default=[], metavar="SPEC", help="a pytest-xdist remote worker, such as ssh=HOST")
    add("--junit", type=Path, metavar="FILE", help="JUnit XML (default: DIR/junit.xml)")
    add("--verbose", "-v", action="store_true", help="print a line for each test, and every cause of failure in full")
    add_run_arguments(parser)


def add_run_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", type=whole_number(0, 2**31), default=1, help="of all random stimulus (default: 1)")
    add("--sim", choices=list(SIMULATORS), default="icarus", help="the simulator (default: icarus)")
    add("--hdl", type=Path, metavar="DIR", help="the Verilog to test, laid out as hdl/ is (default: tlcbench's own)")
    add("--build-dir", type=Path, default=Path("build"), metavar="DIR", help="for waveforms and logs (default: build)")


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
    options: dict[str, Any] = {
        "simulator": args.sim,
        "hdl": hdl_option(args),
        "dump_from_ps": 0 if args.waves else None,
    }
    return [replace(job, record=args.waves or job.case == WAVES, **options) for job in jobs]


def hdl_option(args: argparse.Namespace) -> str:
    if args.hdl is None:
        return ""
    if not (args.hdl / "common").is_dir():
        raise InputError(f"--hdl {args.hdl}: this is not a folder like tlcbench's hdl/, as it has no common/")
    return str(args.hdl.resolve())


def run(args: argparse.Namespace) -> int:
    jobs = choose_jobs(args)
    if args.list:
        print("\n".join(dict.fromkeys(f"{job.chip} {job.case}" for job in jobs)))
        return 0
    junit = args.junit or args.build_dir / "junit.xml"
    causes = simulate(jobs, args.build_dir, junit, workers=args.jobs, remotes=args.tx, verbose=args.verbose).causes
    with output_file(args.build_dir / FAILED_JOBS) as scratch:
        scratch.write_text(json.dumps([asdict(job) for cause in causes for job, _ in cause.results]), "utf-8")
    return 1 if causes else 0


def simulate(
    jobs: Sequence[Job],
    build: Path,
    junit: Path,
    *,
    workers: int | None = None,
    remotes: Sequence[str] = (),
    verbose: bool = False,
) -> Summary:
    """Runs the jobs, writes their waveforms and prints the report."""
    if not remotes:
        SIMULATORS[jobs[0].simulator].require()
    print(_origin(jobs[0].hdl, remote=bool(remotes)), flush=True)
    (build / "sim").mkdir(parents=True, exist_ok=True)
    # A folder for each run, so that two at once do not disturb each other.
    folder = Path(tempfile.mkdtemp(prefix="run-", dir=build / "sim")).resolve()
    summary = Summary(len(jobs), build / "sim" / folder.name, verbose)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        with output_file(junit) as scratch:
            run_jobs(jobs, folder, scratch, summary.add, min(workers or cores, len(jobs)), remotes)
        summary.causes = causes_of(summary.failures)
        leading = [cause.job for cause in summary.causes if cause.outcome.failure and not remotes]
        for job, outcome in summary.results:
            if job in leading and not _dump_holds(job, outcome):
                job, outcome = _run_with_dump(job, outcome, folder / job.name)
            if job.record and (folder / job.name / FILE_NAME).exists():
                vcd = build / WAVES / f"{job.chip if job.case == WAVES else job.name}.vcd"
                summary.waveforms[job.name] = write_waveform(job, folder / job.name, vcd, outcome.failure)
    finally:
        if not summary.failures:
            shutil.rmtree(folder, ignore_errors=True)
    summary.print_end(junit)
    return summary


def _origin(hdl: str, *, remote: bool) -> str:
    """Which Verilog is built."""
    if remote:
        return f"Verilog: {hdl or 'that of their own installation'}, on the remote workers"
    root, here = Path(hdl or HDL), Path("hdl")
    line = f"Verilog: {root} (checksum {digest(root)})"
    if not hdl and (here / "common").is_dir() and not here.samefile(root):
        line += "\nThat is not the hdl/ in this folder. To test that one, add --hdl hdl."
    return line


def _dump_start_ps(job: Job, outcome: Outcome) -> int:
    """Most of a dump that cannot hold the whole run goes to what led up to the failure."""
    assert outcome.failure
    return max(0, outcome.failure.time_ps - DUMP_CLOCKS * 4 // 5 * job.resolve()[1].clock_ps)


def _dump_holds(job: Job, outcome: Outcome) -> bool:
    return job.dump_from_ps == _dump_start_ps(job, outcome)


def _run_with_dump(job: Job, outcome: Outcome, folder: Path) -> tuple[Job, Outcome]:
    """Recording would slow every test, so only a failed one is run again with it."""
    again = replace(job, record=True, dump_from_ps=_dump_start_ps(job, outcome))
    repeated = run_job(again, folder)
    if repeated.message != outcome.message:
        print(f"\n{job.name} ended in another way when it was run again for its waveform. Has a file changed?")
    return again, repeated
