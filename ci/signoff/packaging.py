"""Runs each FuseSoC core's lint and synthesis, and builds the board example to a bitstream."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from tlcbench.controllers.headers import BUSES
from tlcbench.errors import InputError
from tlcbench.process import ToolError, run_tool
from tlcbench.sources import HDL

from .. import bitstream
from ..cores import LIBRARY, stale_cores
from .stage import Check, Options, Stage, main
from .yosys import TIMEOUT_S, netlist_cells

METHOD = (
    "FuseSoC runs Verilator's lint on every core and Yosys on each controller's, with two chips. "
    "Yosys, nextpnr and icepack build the iCEBreaker example."
)


def fusesoc(core: str, target: str, folder: Path, hdl: Path = HDL, settings: Sequence[str] = ()) -> None:
    """Runs a target in a fresh `folder`, with none of the user's own libraries."""
    if find_spec("fusesoc") is None:
        raise InputError("FuseSoC is missing: install it with `pip install fusesoc`")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / "fusesoc.conf").write_text("[main]\ncache_root = cache\n")
    command = [sys.executable, "-m", "fusesoc.main", "--config", "fusesoc.conf", "--cores-root", str(hdl)]
    command += ["run", "--work-root", "work", "--target", target, f"{LIBRARY}:{core}", *settings]
    env = {name: value for name, value in os.environ.items() if not name.startswith(("FUSESOC_", "MAKE"))}
    run_tool(command, folder, folder / "fusesoc.log", TIMEOUT_S, env)


def check_core(core: str, target: str, folder: Path, hdl: Path = HDL) -> Check:
    # FuseSoC calls the system's tools, as it will for a user.
    if not shutil.which(tool := "verilator" if target == "lint" else "yosys"):
        raise InputError(f"{tool} is missing: install it with `sudo apt-get install {tool}`")
    name, wanted = f"{core} {target}", "no warning" if target == "lint" else "a netlist with logic"
    try:
        fusesoc(core, target, folder, hdl, ["--CHIPS=2"])
    except ToolError as error:
        return Check(name, False, str(error), wanted)
    if target == "lint":
        ran = any("--lint-only" in path.read_text() for path in (folder / "work").glob("*.vc"))
        return Check(name, ran, "no warning" if ran else "Verilator was not run", wanted)
    cells = [cell for path in (folder / "work").glob("*.json") for cell in netlist_cells(path, f"{core}_ctrl")]
    luts = sum(cell["type"] == "SB_LUT4" for cell in cells)
    return Check(name, luts > 0, f"{luts} LUTs", wanted)


def check_bitstream(folder: Path, hdl: Path = HDL) -> Check:
    name, wanted = "iCEBreaker bitstream", "every port on a pin, and the board's clock met"
    try:
        built = bitstream.build(folder, hdl)
    except ToolError as error:
        return Check(name, False, str(error), wanted)
    measured = f"{built.cells} logic cells, {built.achieved_mhz:.1f} MHz for a {built.wanted_mhz:g} MHz clock"
    return Check(name, built.achieved_mhz >= built.wanted_mhz, measured, wanted)


def run(options: Options) -> Stage:
    folder = options.folder / "packaging"
    stale = ", ".join(path.name for path in stale_cores())
    checks = [Check("core files", not stale, f"stale: {stale}" if stale else "match hdl/", "as `make generate` writes")]
    runs = [(chip, target) for chip in options.controllers for target in ("lint", "synth")]
    runs += [(f"{chip}_{bus}", "lint") for chip in options.controllers for bus in BUSES]
    with ThreadPoolExecutor(options.workers) as pool:
        checks += pool.map(lambda run: check_core(run[0], run[1], folder / "-".join(run)), runs)
    checks.append(check_bitstream(folder / "icebreaker"))
    return Stage("packaging", METHOD, checks, ["The bitstream has not been run on a board."])


if __name__ == "__main__":
    main("packaging", run)
