"""Builds the iCEBreaker example with Yosys, nextpnr and icepack."""

from __future__ import annotations

import json
import sys
from dataclasses import dataclass
from pathlib import Path

from tlcbench.errors import InputError
from tlcbench.process import ToolError
from tlcbench.sources import HDL, verilog_files

from .signoff.yosys import NETLIST, copy_into, run_pinned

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
    return verilog_files("tlc5940", "serial", EXAMPLE, root=hdl)


def build(folder: Path, hdl: Path = HDL) -> Bitstream:
    """Raises ToolError, and leaves no bitstream, if a port has no pin or the clock is too fast for the design."""
    packed, report = folder / f"{TOP}.bin", folder / "timing.json"
    pins, *verilog = copy_into(folder, [hdl / EXAMPLE / f"{TOP}.pcf", *sources(hdl)])
    run_pinned(
        "yosys", ["-q", "-f", "verilog -defer", "-p", f"synth_ice40 -top {TOP} -json {NETLIST}", *verilog], folder
    )
    routing = ["-q", "--up5k", "--package", "sg48", "--json", NETLIST, "--asc", f"{TOP}.asc"]
    run_pinned("nextpnr-ice40", [*routing, "--report", report.name, "--pcf", pins], folder)
    run_pinned("icepack", [f"{TOP}.asc", packed.name], folder)
    result = json.loads(report.read_text())
    if len(result["fmax"]) != 1 or _SYNC_WORD not in packed.read_bytes():
        packed.unlink()
        raise ToolError(f"the tools gave no bitstream with one timed clock: see {folder}")
    (clock,) = result["fmax"].values()
    return Bitstream(packed, result["utilization"]["ICESTORM_LC"]["used"], clock["achieved"], clock["constraint"])


if __name__ == "__main__":
    try:
        built = build(Path("build") / "icebreaker")
    except (InputError, ToolError) as error:
        sys.exit(str(error))
    print(f"{built.cells} logic cells, good for {built.achieved_mhz:.0f} MHz (the board gives {built.wanted_mhz:g}).")
    print(f"Load it with: iceprog {built.path}")
