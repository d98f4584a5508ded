"""Verilog to paste: a wire for each of a controller's ports, and the controller."""

from __future__ import annotations

from collections.abc import Iterable
from textwrap import fill

from ..controllers.controller import Controller
from ..controllers.headers import Header, VerilogPort

PIN_PREFIX = "led_"
_COLUMNS = 100


def instantiation(target: Controller) -> str:
    """It expects `clk` and `rst`. The ports are read from the module, so they cannot fall behind it."""
    design, header, to_chips = target.design(), _header(target), _chip_ports(target)
    nets = {p.name: PIN_PREFIX * (p in to_chips) + p.name for p in header.ports}
    groups = {
        "From your logic": ("input", False),
        "To your logic": ("output", False),
        "To the chips": ("output", True),
        "From the chips": ("input", True),
    }
    lines = []
    for title, group in groups.items():
        ports = [p for p in header.ports if (p.direction, nets[p.name] != p.name) == group]
        by_range: dict[str, list[str]] = {}
        for port in (port for port in ports if port.name not in ("clk", "rst")):
            by_range.setdefault(_range(port, target), []).append(nets[port.name])
        if by_range:
            lines += [f"// {title}", *(_listed(f"wire {bits}", names) + ";" for bits, names in by_range.items())]
    parameters = (f".{name}({design.parameters[name]})" for name in header.parameters if name in design.parameters)
    lines += ["", f"{design.top} #(", _listed("    ", parameters), ") leds ("]
    return "\n".join([*lines, _listed("    ", (f".{name}({net})" for name, net in nets.items())), ");"])


def chip_nets(target: Controller) -> dict[str, str]:
    """By port, a pattern for the nets that `instantiation` puts on the chips' pins."""
    return {port.name: PIN_PREFIX + port.name + "[*]" * bool(_range(port, target)) for port in _chip_ports(target)}


def _header(target: Controller) -> Header:
    design = target.design()
    return Header.of(design.top, design.sources)


def _chip_ports(target: Controller) -> list[VerilogPort]:
    """Also those that this chip or board has no use for, such as `row` with one row."""
    host_side = {"clk", *(port.name for port in target.design().host_ports)}
    return [port for port in _header(target).ports if port.name not in host_side]


def _range(port: VerilogPort, target: Controller) -> str:
    parameter, by_parameter, _ = port.range.partition("-1:")
    if by_parameter:
        return f"[{width - 1}:0] " if (width := target.parameters[parameter]) > 1 else ""
    return f"[{port.range}] " if port.range else ""


def _listed(start: str, items: Iterable[str]) -> str:
    return fill(", ".join(items), _COLUMNS, initial_indent=start, subsequent_indent="    ")
