"""Verilator's lint with -Wall on each controller, at every parameter set that its suite simulates."""

from __future__ import annotations

import subprocess
from concurrent.futures import ThreadPoolExecutor

from tlcbench.suites import load_suite
from tlcbench.suites.job import Job
from tlcmodels import CHIPS


def commands() -> list[tuple[str, ...]]:
    found = []
    for suite in map(load_suite, CHIPS):
        for case in suite.cases:
            design = Job(suite.chip, case.name).resolve()[1].design()
            settings = (f"-G{name}={value}" for name, value in sorted(design.parameters.items()))
            lint = ("verilator", "--lint-only", "-Wall", "--default-language", "1364-2005", "--top-module", design.top)
            found.append((*lint, *settings, *map(str, design.sources)))
    return list(dict.fromkeys(found))


def is_clean(command: tuple[str, ...]) -> bool:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode:
        print(" ".join(word for word in command if not word.endswith(".v")), result.stderr, sep="\n")
    return result.returncode == 0


if __name__ == "__main__":
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(is_clean, commands()))
    print(f"Verilator lint: {sum(results)} of {len(results)} parameter sets are clean")
    raise SystemExit(not results or not all(results))
