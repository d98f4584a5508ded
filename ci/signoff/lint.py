"""Every warning of three linters, on all of hdl/ that is meant for synthesis."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from tlcbench.sim.runners.verilator_install import find_verilator
from tlcbench.sources import HDL, top_files
from tlcbench.suites.job import regression_jobs

from .simulation import chips_of
from .stage import Check, Options, Stage, main
from .yosys import Top

METHOD = (
    "The system's Verilator and the one that simulates, with -Wall, and slang. Each controller and bus top is linted "
    "at every parameter set that its suite simulates, and before and after a user's file with and without a `timescale."
)
_SLANG = (
    "import shlex, sys; from pyslang.driver import Driver; slang = Driver(); slang.addStandardArgs(); "
    "sys.exit(not (slang.parseCommandLine(shlex.join(sys.argv)) and slang.processOptions() and slang.parseAllSources() "
    "and slang.runFullCompilation(True)))"
)
Linter = Callable[[Top, bool], list[str]]


def _settings(top: Top) -> list[str]:
    return [f"-G{name}={value}" for name, value in sorted(top.parameters.items())]


def _verilator(*program: str) -> Linter:
    return lambda top, _: [
        *program,
        "--lint-only",
        "-Wall",
        "--language",
        "1364-2005",
        "--top-module",
        top.module,
        *_settings(top),
    ]


def _slang(top: Top, has_timescale: bool) -> list[str]:
    # slang refuses a design in which only some modules have a time scale, unless it is given a default.
    default = ["--timescale=1ns/1ps"] * has_timescale
    return [sys.executable, "-c", _SLANG, "-Wextra", "-Werror", "--top", top.module, *default, *_settings(top)]


def linters() -> dict[str, Linter | None]:
    """None for one that is not installed."""
    system = shutil.which("verilator", path=os.defpath) or shutil.which("verilator")
    found = find_verilator()
    simulating = ("env", f"VERILATOR_ROOT={found.root}", str(found.program)) if found else ()
    return {
        "the system's Verilator": _verilator(system) if system else None,
        "the simulating Verilator": _verilator(*simulating) if simulating else None,
        "slang": _slang if find_spec("pyslang") else None,
    }


def complaint(linter: Linter, top: Top, sources: Sequence[Path], hdl: Path = HDL) -> str:
    has_timescale = any(line.startswith("`timescale") for path in sources for line in path.read_text().splitlines())
    # Verilator 5.006 cuts a file's name at a space, so the paths leave out where the checkout is.
    command = [*linter(top, has_timescale), *(os.path.relpath(source, hdl) for source in sources)]
    result = subprocess.run(command, cwd=hdl, capture_output=True, text=True, check=False)
    return f"{top}: {result.stderr or result.stdout}" if result.returncode else ""


def designs(options: Options) -> Iterator[tuple[Top, Sequence[Path]]]:
    jobs = regression_jobs(chips_of(options), options.seed, long=True)
    simulated = {
        str(top := Top(d.top, d.parameters)): (top, d.sources) for d in (job.resolve()[1].design() for job in jobs)
    }
    yield from simulated.values()
    used = sorted({source for _, sources in simulated.values() for source in sources})
    synthesised = (path for path in HDL.rglob("*.v") if not {"formal", "models"} & set(path.relative_to(HDL).parts))
    others = sorted(path for path in synthesised if path not in used)
    yield from ((Top(path.stem), [*used, *others]) for path in others)


def beside_a_users_file(module: str, folder: Path) -> Iterator[tuple[Top, Sequence[Path]]]:
    for name, start in (("plain", ""), ("timed", "`timescale 1ns / 1ps\n")):
        user = folder / f"{name}.v"
        user.write_text(f"{start}module {name} (input wire a, output wire b);\n  assign b = a;\nendmodule\n")
        for ours in (top_files(module), top_files(module)[::-1]):
            yield from ((Top(module), sources) for sources in ([user, *ours], [*ours, user]))


def run(options: Options) -> Stage:
    folder = options.folder / "lint"
    folder.mkdir(parents=True, exist_ok=True)
    work = [
        *designs(options),
        *(d for name in options.controllers for d in beside_a_users_file(f"{name}_axil", folder)),
    ]
    stage = Stage("lint", METHOD)
    with ThreadPoolExecutor(options.workers) as pool:
        for name, linter in linters().items():
            if linter is None:
                stage.notes.append(f"Not run, as it is not installed: {name}")
                continue
            complaints = [
                text for each in [pool.submit(complaint, linter, *design) for design in work] if (text := each.result())
            ]
            stage.checks.append(
                Check(name, not complaints, f"{len(work) - len(complaints)} of {len(work)} clean", "all")
            )
            stage.notes += [f"{name}: {text}" for text in complaints[:3]]
    return stage


if __name__ == "__main__":
    main("lint", run)
