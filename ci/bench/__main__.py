"""Measures speed, in CPU time, against the targets. The exit status is 1 if one is missed, and 2 if a tool failed."""

from __future__ import annotations

import argparse
import json
import os
import platform
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path

from tlcbench.errors import InputError
from tlcbench.files import check_outputs, output_file
from tlcbench.process import ToolError
from tlcbench.sim.runners.simulators import SIMULATORS

from . import capture, rates, simulation
from .figures import Figure, Options, Skipped, format_table

BENCHMARKS: dict[str, Callable[[Options], list[Figure]]] = {
    "speed": simulation.speed,
    "attach": simulation.attach,
    "scaling": simulation.scaling,
    "check": capture.against_sigrok,
    "check-large": capture.large_file,
    "capture": capture.against_unpacking,
    "capture-long": capture.long_capture,
    "floating": capture.floating_pin,
    "refresh": rates.refresh,
    "frames": rates.frames,
    "long-chains": rates.long_chains,
}
_ON_EACH_SIMULATOR = ("speed", "scaling")


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m ci.bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(BENCHMARKS)}; by default all")
    parser.add_argument("--sim", choices=SIMULATORS, help="by default speed and scaling use each, the others Icarus")
    parser.add_argument("--json", type=Path, default=Path("build/bench.json"), metavar="FILE")
    args = parser.parse_args(argv)
    if unknown := [name for name in args.names if name not in BENCHMARKS]:
        parser.error(f"there is no benchmark {unknown[0]!r}; choose from {', '.join(BENCHMARKS)}")
    machine = f"{_processor()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"
    print(machine)
    results: dict[str, list[Figure]] = {}
    skipped: dict[str, str] = {}
    failed: dict[str, str] = {}
    try:
        check_outputs([args.json])
        for name in dict.fromkeys(args.names or BENCHMARKS):
            each = name in _ON_EACH_SIMULATOR
            for simulator in [args.sim] if args.sim else SIMULATORS if each else [Options.simulator]:
                title = f"{name} on {simulator}" if each else name
                try:
                    with tempfile.TemporaryDirectory(prefix="tlcbench-") as folder:
                        results[title] = BENCHMARKS[name](Options(Path(folder), simulator))
                    print(f"\n{format_table(title, results[title])}", flush=True)
                except Skipped as reason:
                    skipped[title] = str(reason)
                    print(f"\n{title} skipped: {reason}", flush=True)
                except ToolError as error:
                    failed[title] = str(error)
                    print(f"\n{title} FAILED: {error}", flush=True)
        listed = {title: [{**asdict(f), "met": f.met} for f in figures] for title, figures in results.items()}
        with output_file(args.json) as scratch:
            saved = {"machine": machine, "benchmarks": listed, "skipped": skipped, "failed": failed}
            scratch.write_text(json.dumps(saved, indent=1))
    except (InputError, OSError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return 2
    verdicts = [figure.met for figures in results.values() for figure in figures]
    counts = f"{verdicts.count(True)} met, {verdicts.count(False)} missed, {len(skipped)} skipped, {len(failed)} failed"
    print(f"\n{counts}; the figures are in {args.json}")
    return 2 if failed or not results else int(False in verdicts)


def _processor() -> str:
    about = Path("/proc/cpuinfo")
    lines = about.read_text().splitlines() if about.exists() else []
    return next((line.partition(":")[2].strip() for line in lines if "model name" in line), platform.machine())


if __name__ == "__main__":
    raise SystemExit(main())
