"""An iCE40 netlist as Verilog in which all that the RTL leaves open at power-up is X."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tlcbench.process import ToolError
from tlcbench.sources import HDL, top_files

from .ice40 import LOG, NETLIST, Top, modules_of, run_yosys

# Yosys's own flip-flops start at 0, and their `if` takes an unknown enable or reset for 0. These do neither.
FLIP_FLOP = """
module gate_flip_flop #(parameter POWER_UP = 1'b0) (input C, E, R, S, D, output reg Q = POWER_UP);
  wire next = E ? (R ? 1'b0 : S ? 1'b1 : D) : Q;
  always @(posedge C) Q <= next;
endmodule
"""
_UNUSED_INPUTS = {"E": ["1"], "R": ["0"], "S": ["0"]}
_GENERIC = "generic.json"


@dataclass(frozen=True)
class Gates:
    top: Top
    modules: Mapping[str, Any]
    """As in Yosys's JSON."""
    unknown: frozenset[tuple[str, str]]
    """The module and name of each flip-flop that has no initial value."""
    library: str

    def cells(self, kind: str) -> list[Any]:
        return [cell for module in self.modules.values() for cell in module["cells"].values() if kind in cell["type"]]

    @property
    def unknown_ram_bits(self) -> int:
        contents = (value for ram in self.cells("SB_RAM") for value in ram["parameters"].values())
        return sum(value.count("x") for value in contents)


def synthesise_gates(top: Top, folder: Path, hdl: Path = HDL) -> Gates:
    """The usual synth_ice40, stopped once where flip-flops still say whether they have an initial value."""
    commands = [
        f"hierarchy -top {top.module}",
        # The bench watches the host port of a controller behind a bus.
        f"setattr -set keep_hierarchy 1 {top.module}/c:ctrl",
        f"synth_ice40 -top {top.module} -run :map_ffs",
        f"write_json {_GENERIC}",
        f"synth_ice40 -top {top.module} -run map_ffs:check",
        f"blackbox =A:whitebox; check -assert; write_json {NETLIST}",
    ]
    run_yosys(top, commands, folder, hdl)
    generic, modules = modules_of(folder / _GENERIC), modules_of(folder / NETLIST)
    unknown = frozenset(
        (name, cell) for name, module in modules.items() for cell in _without_initial_value(module, generic[name])
    )
    library = re.search(r"frontend: (.*ice40/cells_sim\.v)$", (folder / LOG).read_text(), re.MULTILINE)
    if not library:
        raise ToolError(f"{folder / LOG} does not say where Yosys keeps its iCE40 cells")
    return Gates(top, modules, unknown, Path(library[1]).read_text())


def _without_initial_value(module: Any, generic: Any) -> Iterator[str]:
    initialised = {
        bit
        for net in generic["netnames"].values()
        for bit, value in zip(net["bits"], reversed(net["attributes"].get("init", "")), strict=False)
        if value != "x"
    }
    for name, cell in module["cells"].items():
        if cell["type"].startswith("SB_DFF"):
            if name not in generic["cells"] or not re.fullmatch("SB_DFFE?(SR|SS)?", cell["type"]):
                raise ToolError(f"cannot tell how the {cell['type']} {name} powers up")
            if generic["cells"][name]["connections"]["Q"][0] not in initialised:
                yield name


def write_hdl(gates: Gates, root: Path) -> Path:
    """A folder that `run_job` takes in place of hdl/."""
    (source,) = (path for path in top_files(gates.top.module) if path.stem == gates.top.module)
    texts = {
        root / "common" / "cells.v": f"`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{gates.library}{FLIP_FLOP}",
        root / source.relative_to(HDL): "\n".join(line for name in gates.modules for line in _module(gates, name)),
    }
    for path, text in texts.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text + "\n")
    return root


def _module(gates: Gates, name: str) -> Iterator[str]:
    ports, cells = gates.modules[name]["ports"], gates.modules[name]["cells"]
    declared = ", ".join(f"{port['direction']} [{len(port['bits']) - 1}:0] {pin}" for pin, port in ports.items())
    yield f"module \\{name} ({declared});"
    # The harness still sets them.
    yield from (f"parameter {parameter} = 0;" for parameter in gates.top.parameters)
    wired = [port["bits"] for port in ports.values()]
    wired += [bits for cell in cells.values() for bits in cell["connections"].values()]
    yield from (f"wire n{bit};" for bit in sorted({bit for bits in wired for bit in bits if isinstance(bit, int)}))
    for pin, port in ports.items():
        inside = _nets(port["bits"])
        yield f"assign {inside} = {pin};" if port["direction"] == "input" else f"assign {pin} = {inside};"
    for instance, cell in cells.items():
        kind, parameters, connections = cell["type"], cell["parameters"], cell["connections"]
        if kind.startswith("SB_DFF"):
            parameters = {"POWER_UP": "x" if (name, instance) in gates.unknown else "0"}
            kind, connections = "gate_flip_flop", _UNUSED_INPUTS | connections
        values = ", ".join(f".{key}({len(value)}'b{value})" for key, value in parameters.items())
        pins = ", ".join(f".{pin}({_nets(bits)})" for pin, bits in connections.items() if bits)
        yield f"\\{kind} {f'#({values}) ' if values else ''}\\{instance} ({pins});"
    yield "endmodule"


def _nets(bits: Sequence[int | str]) -> str:
    names = [f"n{bit}" if isinstance(bit, int) else f"1'b{bit}" for bit in reversed(bits)]
    return names[0] if len(names) == 1 else f"{{{', '.join(names)}}}"
