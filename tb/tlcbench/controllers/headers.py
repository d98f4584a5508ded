"""The parameters and ports of our own Verilog modules, which declare one a line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..sources import HDL

BUSES = {"axil": "AXI4-Lite", "wb": "Wishbone B4"}
VIVADO = "vivado"
"""Ends the name of the AXI4-Lite tops that take `aclk` and `aresetn`."""


@dataclass(frozen=True)
class VerilogPort:
    direction: str
    range: str
    """Such as "15:0"; empty for one bit."""
    name: str

    @property
    def width(self) -> int:
        """Of a port whose range has no parameter in it."""
        return self.width_with({})

    def width_with(self, parameters: Mapping[str, int]) -> int:
        high, _, low = (self.range or "0:0").partition(":")
        return parameters[high.removesuffix("-1")] if high.endswith("-1") else int(high) - int(low) + 1


@dataclass(frozen=True)
class Header:
    name: str
    parameters: dict[str, str]
    ports: list[VerilogPort]

    @classmethod
    def read(cls, source: Path) -> Header:
        text = re.sub(r"//.*|\(\*.*?\*\)", "", source.read_text(encoding="utf-8")).partition("\n);")[0]
        parameters = re.findall(r"^ *parameter +(\w+) *= *(.*?),? *$", text, re.MULTILINE)
        ports = re.findall(r"^ *(input|output) +(?:wire|reg) +(?:\[ *(.*?)\] *)?(\w+)", text, re.MULTILINE)
        if len(parameters) + len(ports) != len(re.findall(r"\b(?:parameter|input|output|inout)\b", text)):
            raise ValueError(f"{source.name}: a parameter or port is not declared like the others, one a line")
        return cls(source.stem, dict(parameters), [VerilogPort(*port) for port in ports])

    @classmethod
    def of(cls, module: str, sources: Iterable[Path]) -> Header:
        return cls.read(next(path for path in sources if path.stem == module))


def front_ports(bus: str, hdl: Path = HDL) -> list[VerilogPort]:
    """What a ready-made top has in place of the host port: the bus, the stream and the interrupt."""
    front, regs = Header.read(hdl / "bus" / f"tlc_{bus}.v"), Header.read(hdl / "bus" / "tlc_regs.v")
    own = [port for port in front.ports if port.name.startswith(("s_axil_", "wb_"))]
    return own + [port for port in regs.ports if port.name.startswith(("s_axis_", "irq"))]
