"""Verilator's lint with -Wall on all of hdl/ that is meant for synthesis.

Each controller and bus top is linted at every parameter set that its suite simulates, and any other file as a top.
"""

from __future__ import annotations

import subprocess
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tlcbench.sources import HDL
from tlcbench.suites import load_suite
from tlcbench.suites.job import Job
from tlcmodels import CHIPS


def lint_command(top: str, parameters: Mapping[str, int], sources: Sequence[Path]) -> tuple[str, ...]:
    settings = (f"-G{name}={value}" for name, value in sorted(parameters.items()))
    lint = ("verilator", "--lint-only", "-Wall", "--default-language", "1364-2005", "--top-module", top)
    # Verilator 5.006 cuts a file's name at a space, so the paths leave out where the checkout is.
    return (*lint, *settings, *(str(source.relative_to(HDL)) for source in sources))


def commands() -> list[tuple[str, ...]]:
    designs = [Job(chip, case.name).resolve()[1].design() for chip in CHIPS for case in load_suite(chip).cases]
    found = [lint_command(design.top, design.parameters, design.sources) for design in designs]
    simulated = sorted({source for design in designs for source in design.sources})
    others = [path for path in sorted(HDL.rglob("*.v")) if path not in simulated and path.parent != HDL / "formal"]
    found += [lint_command(path.stem, {}, [*simulated, *others]) for path in others]
    return list(dict.fromkeys(found))


def is_clean(command: tuple[str, ...]) -> bool:
    result = subprocess.run(command, cwd=HDL, capture_output=True, text=True, check=False)
    if result.returncode:
        print(" ".join(word for word in command if not word.endswith(".v")), result.stderr, sep="\n")
    return result.returncode == 0


if __name__ == "__main__":
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(is_clean, commands()))
    print(f"Verilator lint: {sum(results)} of {len(results)} parameter sets are clean")
    raise SystemExit(not results or not all(results))
