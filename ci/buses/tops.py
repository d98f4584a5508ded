"""A top level for each controller and bus. Parameters and ports are read from the modules that it joins."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from tlcbench.controllers import CONTROLLERS, controller_class
from tlcbench.controllers.buses import BUS_DEFAULTS
from tlcbench.controllers.controller import Controller
from tlcbench.controllers.headers import BUSES, VIVADO, Header, VerilogPort, front_ports
from tlcbench.controllers.host_port import Select

from .vivado import attributes

OPTIONS_AFTER = {
    "tlc5940": "DC_FROM_EEPROM",
    "tlc5942": "DCSCLK_MAX_HZ",
    "tlc5911": "PLLCLK_MAX_HZ",
    "tlc5920": "GAMMA_X100",
}
"""Users may set a top's parameters by position, so those that a controller gains go after the bus's own."""


def tops(hdl: Path) -> Iterator[tuple[str, str]]:
    """Each module's name and text."""
    for target in map(controller_class, CONTROLLERS):
        for bus in BUSES:
            top, text = _top(hdl, target, bus)
            yield top.name, text
            if bus == "axil":
                yield f"{target.folder}_{VIVADO}", _for_vivado(target.folder, top)


def _top(hdl: Path, target: type[Controller], bus: str) -> tuple[Header, str]:
    front, regs = Header.read(hdl / "bus" / f"tlc_{bus}.v"), Header.read(hdl / "bus" / "tlc_regs.v")
    ctrl = Header.read(hdl / target.folder / f"{target.folder}_ctrl.v")
    names = list(ctrl.parameters)
    split = names.index(OPTIONS_AFTER.get(target.folder, names[-1])) + 1
    defaults = regs.parameters | ctrl.parameters
    parameters = {name: defaults[name] for name in (*names[:split], *BUS_DEFAULTS, *names[split:])}
    shared = {port.name for port in regs.ports}
    groups = [regs.ports[:2], front_ports(bus, hdl), [port for port in ctrl.ports if port.name not in shared]]
    outside = {port.name for group in groups for port in group}
    # The controller's header has the host port's widths as numbers.
    inner = {port.name: port for port in (*regs.ports, *ctrl.ports) if port.name not in outside}
    settings = {name: name for name in regs.parameters if name in parameters} | _chip_facts(target)
    body = [
        *(f"{line};" for line in _declarations(list(inner.values()), "  wire")),
        "",
        _instance(front, "bus", {name: name for name in front.parameters if name in parameters}),
        _instance(regs, "regs", {name: settings[name] for name in regs.parameters if name in settings}),
        _instance(ctrl, "ctrl", {name: name for name in ctrl.parameters}),
    ]
    top = Header(f"{target.folder}_{bus}", parameters, [port for group in groups for port in group])
    title = f"{ctrl.name} behind {BUSES[bus]}, with an optional AXI4-Stream frame input."
    return top, _module(title, top, body, for_vivado=bus == "axil")


def _for_vivado(chip: str, axil: Header) -> str:
    ports = [VerilogPort("input", "", "aclk"), VerilogPort("input", "", "aresetn"), *axil.ports[2:]]
    top = Header(f"{chip}_{VIVADO}", axil.parameters | {"BUS_WAIT": "1", "READ_BACK": "1"}, ports)
    settings = {name: name for name in axil.parameters}
    body = ["  wire clk = aclk;", "  wire rst = !aresetn;", "", _instance(axil, "axil", settings)]
    title = f"{axil.name} with AXI's own clock and reset, and with BUS_WAIT and READ_BACK on."
    return _module(title, top, body, for_vivado=True)


def _module(title: str, top: Header, body: Sequence[str], *, for_vivado: bool) -> str:
    width = max(map(len, top.parameters))
    pins = 1 + [port.name for port in top.ports].index("irq")
    groups = top.ports[:2], top.ports[2:pins], top.ports[pins:]
    lines = [
        f"// {title}",
        f"// See docs/buses.md, and docs/chips/{top.name.partition('_')[0]}.md for the parameters and pins.",
        "// Made by `make generate`. Do not edit.",
        "`default_nettype none",
        "// verilator lint_off TIMESCALEMOD",
        "",
        f"module {top.name} #(",
        ",\n".join(f"    parameter {name:{width}} = {value}" for name, value in top.parameters.items()),
        ") (",
        ",\n\n".join(_port_list(group, for_vivado=for_vivado) for group in groups),
        ");",
        "",
        *body,
        "endmodule",
        "",
        "// verilator lint_on TIMESCALEMOD",
        "`default_nettype wire",
        "",
    ]
    return "\n".join(lines)


def _chip_facts(target: type[Controller]) -> dict[str, str]:
    """The settings of tlc_regs that follow from the chip."""
    pair = target(target.folder, {"CHIPS": 2})
    planes = pair.setting_planes()
    facts = {"PART": f"'h{target.folder.removeprefix('tlc')}", "GS_BITS": target.depth_parameter or str(pair.bits)}
    geometry = {"CHIP_CHANNELS": pair.channels_per_chip, "DATA_BITS": pair.data_bits}
    facts |= {name: str(value) for name, value in geometry.items()}
    names = {Select.DOT_CORRECTION: "DC_BITS", Select.BRIGHTNESS: "BC_BITS", Select.DIVIDER: "DIVIDER_BITS"}
    facts |= {names[select]: str(plane.bits) for select, plane in planes.items()}
    if Select.BRIGHTNESS in planes:
        facts["BC_PER_CHIP"] = str(int(planes[Select.BRIGHTNESS].size > 1))
        facts["BC_GROUPS"] = str(target.brightness_groups)
    return facts


def _port_list(ports: Sequence[VerilogPort], *, for_vivado: bool) -> str:
    lines = zip(ports, _declarations(ports, "    {direction:6} wire"), strict=True)
    return ",\n".join("".join(f"    {a}\n" for a in attributes(port.name) if for_vivado) + line for port, line in lines)


def _declarations(ports: Sequence[VerilogPort], kind: str) -> list[str]:
    width = max(len(port.range) for port in ports)
    ranges = [f" [{port.range:>{width}}]" if port.range else " " * (width and width + 3) for port in ports]
    return [f"{kind.format(direction=p.direction)}{bits} {p.name}" for p, bits in zip(ports, ranges, strict=True)]


def _instance(module: Header, name: str, settings: Mapping[str, str]) -> str:
    def listed(pairs: Mapping[str, str]) -> str:
        width = max(map(len, pairs))
        return "(\n" + ",\n".join(f"      .{key:{width}}({value})" for key, value in pairs.items()) + "\n  )"

    parameters = f" #{listed(settings)}" if settings else ""
    return f"  {module.name}{parameters} {name} {listed({port.name: port.name for port in module.ports})};\n"
