"""Builds a harness and runs one cocotb test on it.

cocotb's own runner has no time limit and passes when no test ran, so the commands are given here.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import cocotb_tools.config
import find_libpython

from ...errors import InputError
from ...process import ToolError, log_tail, require_icarus, run_tool
from ..cocotb_internals import can_start_early
from ..harness import TOP
from .build import LOG_NAME, NO_WISHES, Simulator, Wishes, require_cocotb
from .verilator import Verilator
from .warm import run_warm


class Icarus(Simulator):
    four_state = True

    def require(self) -> None:
        require_cocotb()
        require_icarus()

    def build(self, sources: Sequence[Path], folder: Path, top: str = TOP, wishes: Wishes = NO_WISHES) -> list[str]:
        run_tool(["iverilog", "-g2005", "-s", top, "-o", "sim.vvp", *sources], folder, folder / LOG_NAME, 300)
        return [
            "vvp",
            "-n",
            "-m",
            cocotb_tools.config.lib_entry("vpi", "icarus"),
            "sim.vvp",
            "-vcd" if wishes.dump else "-none",
        ]


SIMULATORS: dict[str, Simulator] = {"icarus": Icarus(), "verilator": Verilator()}


_python_library = cache(find_libpython.find_libpython)


def run_cocotb(
    command: Sequence[str], folder: Path, module: str, extra_env: Mapping[str, str], timeout_s: float, top: str = TOP
) -> tuple[str, str] | None:
    """Runs a module's one test. Returns None if it passed, else the exception's type and message."""
    library = _python_library()
    if library is None:
        raise InputError("Python's shared library is missing: install it with `sudo apt-get install python3-dev`")
    results, log = folder / "results.xml", folder / LOG_NAME
    results.unlink(missing_ok=True)
    # A caller's own cocotb settings, such as a test filter, must not reach this run.
    env = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("COCOTB_", "GPI_", "PYGPI_", "PYTEST_"))
    }
    # Compiling the bench afresh would be a quarter of a short test's time.
    env.pop("PYTHONDONTWRITEBYTECODE", None)
    env |= {
        "GPI_USERS": f"{library};{cocotb_tools.config.pygpi_entry_point()}",
        "PYGPI_PYTHON_BIN": sys.executable,
        "PYTHONPATH": os.pathsep.join(os.path.abspath(path) for path in sys.path if path),
        "TOPLEVEL_LANG": "verilog",
        "COCOTB_TOPLEVEL": top,
        "COCOTB_TEST_MODULES": module,
        "COCOTB_RESULTS_FILE": results.name,
        "COCOTB_REWRITE_ASSERTION_FILES": "",
        "COCOTB_ANSI_OUTPUT": "0",
        "OPENBLAS_NUM_THREADS": "1",
        **extra_env,
    }
    if sys.platform == "win32":  # It finds a library's own libraries on the PATH.
        env["PATH"] = os.pathsep.join([env.get("PATH", ""), str(cocotb_tools.config.libs_dir)])
    if early := can_start_early():
        env["PYGPI_USERS"] = f"{__package__}.startup:start"
    run = run_warm if early and sys.platform == "linux" else run_tool
    run(command, folder, log, timeout_s, env)
    try:
        tests = ElementTree.parse(results).findall(".//testcase")
    except (OSError, ElementTree.ParseError):
        tests = []
    if len(tests) != 1 or tests[0].find("skipped") is not None:
        raise ToolError(f"the simulator did not run its test:\n{log_tail(log)}")
    for problem in (*tests[0].findall("failure"), *tests[0].findall("error")):
        return problem.get("type", ""), problem.get("message") or log_tail(log)
    return None
