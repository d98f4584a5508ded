"""Builds the iCEBreaker example with Yosys, nextpnr and icepack."""

from __future__ import annotations

import json
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from tlcbench.errors import InputError
from tlcbench.process import ToolError, run_tool
from tlcbench.sources import HDL, verilog_files

from .signoff.ice40 import NETLIST, TIMEOUT_S, require

TOP = "icebreaker_comet"
EXAMPLE = "examples/icebreaker"
_SYNC_WORD = bytes.fromhex("7eaa997e")


@dataclass(frozen=True)
class Bitstream:
    path: Path
    cells: int
    achieved_mhz: float
    wanted_mhz: float


def sources(hdl: Path = HDL) -> list[Path]:
    return verilog_files("tlc5940", EXAMPLE, root=hdl)


def build(folder: Path, hdl: Path = HDL) -> Bitstream:
    """Raises ToolError, and leaves no bitstream, if a port has no pin or the clock is too fast for the design."""
    folder.mkdir(parents=True, exist_ok=True)
    packed, report, log = folder / f"{TOP}.bin", folder / "timing.json", folder / "build.log"
    for old in (packed, report, log):
        old.unlink(missing_ok=True)
    require("yosys")
    require("nextpnr-ice40")
    if not shutil.which("icepack"):
        raise InputError("icepack is missing: install it with `sudo apt-get install fpga-icestorm`")
    synthesis = ["yosys", "-q", "-f", "verilog -defer", "-p", f"synth_ice40 -top {TOP} -json {NETLIST}"]
    run_tool([*synthesis, *sources(hdl)], folder, log, TIMEOUT_S)
    routing = ["nextpnr-ice40", "-q", "--up5k", "--package", "sg48", "--json", NETLIST, "--asc", f"{TOP}.asc"]
    run_tool([*routing, "--report", report.name, "--pcf", hdl / EXAMPLE / f"{TOP}.pcf"], folder, log, TIMEOUT_S)
    run_tool(["icepack", f"{TOP}.asc", packed.name], folder, log, TIMEOUT_S)
    result = json.loads(report.read_text())
    if len(result["fmax"]) != 1 or _SYNC_WORD not in packed.read_bytes():
        packed.unlink()
        raise ToolError(f"the tools gave no bitstream with one timed clock: see {log}")
    (clock,) = result["fmax"].values()
    return Bitstream(packed, result["utilization"]["ICESTORM_LC"]["used"], clock["achieved"], clock["constraint"])


if __name__ == "__main__":
    try:
        built = build(Path("build") / "icebreaker")
    except (InputError, ToolError) as error:
        sys.exit(str(error))
    print(f"{built.cells} logic cells, good for {built.achieved_mhz:.0f} MHz (the board gives {built.wanted_mhz:g}).")
    print(f"Load it with: iceprog {built.path}")
