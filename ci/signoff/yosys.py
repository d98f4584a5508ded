"""Yosys and nextpnr in the releases that ci/constraints.txt pins, so that every machine gets the same figures."""

from __future__ import annotations

import json
import shutil
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tlcbench.errors import InputError
from tlcbench.process import ToolError, run_tool
from tlcbench.sources import HDL, top_files

TIMEOUT_S = 1800
NETLIST = "netlist.json"
DEVICES = {
    "ice40": ("--hx8k", "--package", "ct256", "--pcf-allow-unconstrained"),
    "ecp5": ("--25k", "--package", "CABGA381", "--speed", "6", "--lpf-allow-unconstrained"),
}


@dataclass(frozen=True)
class Top:
    module: str
    parameters: Mapping[str, int] = field(default_factory=dict)

    def __str__(self) -> str:
        return " ".join([self.module, *(f"{name}={value}" for name, value in self.parameters.items())])


def pinned(tool: str) -> str | None:
    return shutil.which(f"yowasp-{tool}", path=Path(sys.executable).parent)


def run_pinned(tool: str, arguments: Sequence[str], folder: Path) -> None:
    """Give paths from `folder`: these builds are WebAssembly, and have a /tmp of their own."""
    if not (program := pinned(tool)):
        raise InputError(f"{tool} is missing: `make synth` installs it from PyPI")
    run_tool([program, *arguments], folder, folder / f"{tool}.log", TIMEOUT_S)


def copy_into(folder: Path, files: Sequence[Path]) -> list[str]:
    """Empties `folder` first. A file's path gets into the names of cells, so copies keep results repeatable."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return [Path(shutil.copyfile(path, folder / path.name)).name for path in files]


def run_yosys(top: Top, commands: Sequence[str], folder: Path, hdl: Path = HDL) -> None:
    """Elaborates the top, refuses a latch, and runs `commands`."""
    settings = "".join(f" -chparam {name} {value}" for name, value in top.parameters.items())
    script = [
        f"read_verilog -defer {' '.join(copy_into(folder, top_files(top.module, hdl)))}",
        f"hierarchy -check -top {top.module}{settings}",
        f"rename -top {top.module}",
        "proc",
        "select -assert-none t:$*latch*",
    ]
    (folder / "run.ys").write_text("\n".join([*script, *commands, ""]))
    run_pinned("yosys", ["-q", "run.ys"], folder)


def synthesise(top: Top, flow: str, folder: Path, hdl: Path = HDL) -> Counter[str]:
    """The number of cells of each type. The netlist stays in `folder`."""
    run_yosys(top, [flow, f"write_json {NETLIST}"], folder, hdl)
    cells = Counter(cell["type"] for cell in netlist_cells(folder / NETLIST, top.module))
    if not any("FF" in kind.upper() or kind.startswith(("FD", "SLE")) for kind in cells):
        raise ToolError(f"{flow} left no flip-flop of {top}")
    return cells


def netlist_cells(netlist: Path, module: str) -> list[dict[str, str]]:
    cells = json.loads(netlist.read_text())["modules"][module]["cells"].values()
    return [{"type": cell["type"], "source": cell["attributes"].get("src", "")} for cell in cells]


def route(folder: Path, seed: int, wanted_mhz: float, family: str = "ice40") -> float:
    """The highest clock rate of the netlist in `folder`, in MHz, from register to register."""
    report = folder / f"timing-{seed}.json"
    arguments = [*DEVICES[family], "--json", NETLIST, "--seed", str(seed), "--freq", str(wanted_mhz)]
    run_pinned(f"nextpnr-{family}", [*arguments, "--timing-allow-fail", "--report", report.name], folder)
    clocks = json.loads(report.read_text())["fmax"]
    if len(clocks) != 1:
        raise ToolError(f"nextpnr timed {len(clocks)} clocks, but a controller has one: {', '.join(clocks)}")
    return float(next(iter(clocks.values()))["achieved"])
