"""Yosys and nextpnr on one top module, for the iCE40 HX8K."""

from __future__ import annotations

import json
import re
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tlcbench.errors import InputError
from tlcbench.process import ToolError, run_tool
from tlcbench.sources import HDL, top_files

TIMEOUT_S = 1800
NETLIST = "netlist.json"
LOG = "yosys.log"


@dataclass(frozen=True)
class Top:
    module: str
    parameters: Mapping[str, int] = field(default_factory=dict)

    @property
    def controller(self) -> str:
        return self.module.partition("_")[0]

    def __str__(self) -> str:
        return " ".join([self.module, *(f"{name}={value}" for name, value in self.parameters.items())])


@dataclass(frozen=True)
class Area:
    luts: int
    flip_flops: int
    block_rams: int
    latches: list[str]
    frames_in_block_ram: bool


def require(tool: str) -> None:
    if not shutil.which(tool):
        raise InputError(f"{tool} is missing: install it with `sudo apt-get install {tool}`")


def run_yosys(top: Top, commands: Sequence[str], folder: Path, hdl: Path = HDL) -> None:
    """Reads the top's sources, sets its parameters and runs `commands`, in a fresh `folder`."""
    require("yosys")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    # A file's path gets into the names of cells, and so into the result. Copies keep it the same everywhere.
    names = [Path(shutil.copyfile(path, folder / path.name)).name for path in top_files(top.module, hdl)]
    settings = "".join(f"-set {name} {value} " for name, value in top.parameters.items())
    script = [
        f"read_verilog -defer {' '.join(names)}",
        *[f"chparam {settings}$abstract\\{top.module}"] * bool(settings),
    ]
    (folder / "run.ys").write_text("\n".join([*script, *commands, ""]))
    run_tool(["yosys", "run.ys"], folder, folder / LOG, TIMEOUT_S)


def modules_of(netlist: Path) -> dict[str, Any]:
    """The design's own modules in one of Yosys's JSON files, without the cell library."""
    modules = json.loads(netlist.read_text())["modules"]
    return {name: module for name, module in modules.items() if not name.startswith(("SB_", "ICESTORM_", "$__"))}


def synthesise(top: Top, folder: Path, hdl: Path = HDL) -> Area:
    run_yosys(top, [f"synth_ice40 -top {top.module} -json {NETLIST}"], folder, hdl)
    cells, log = modules_of(folder / NETLIST)[top.module]["cells"], (folder / LOG).read_text()

    def named(kind: str) -> list[str]:
        return [name for name, cell in cells.items() if cell["type"].startswith(kind)]

    if not named("SB_LUT4") or not named("SB_DFF"):
        raise ToolError(f"Yosys left nothing of {top}")
    # A latch ends as a loop through a LUT, and a memory that misses block RAM as flip-flops: only the log tells.
    latches = re.findall(r"^Latch inferred for signal `(.*?)' from", log, re.MULTILINE)
    spilled = re.search(r"^Mapping memory \S*\.(back|front) ", log, re.MULTILINE)
    placed = all(any(f".gs.{buffer}." in name for name in named("SB_RAM")) for buffer in ("back", "front"))
    return Area(len(named("SB_LUT4")), len(named("SB_DFF")), len(named("SB_RAM")), latches, placed and not spilled)


def route(folder: Path, seed: int, wanted_mhz: float) -> float:
    """The highest clock rate of what `synthesise` left in `folder`, in MHz, from register to register."""
    require("nextpnr-ice40")
    report = folder / f"timing-{seed}.json"
    command = ["nextpnr-ice40", "--hx8k", "--package", "ct256", "--json", NETLIST, "--pcf-allow-unconstrained"]
    command += ["--freq", str(wanted_mhz), "--timing-allow-fail", "--seed", str(seed), "--report", report.name]
    run_tool(command, folder, folder / f"nextpnr-{seed}.log", TIMEOUT_S)
    clocks = json.loads(report.read_text())["fmax"]
    if len(clocks) != 1:
        raise ToolError(f"nextpnr timed {len(clocks)} clocks, but a controller has one: {', '.join(clocks)}")
    return float(next(iter(clocks.values()))["achieved"])
