"""A VHDL package that declares one of our Verilog modules as a component."""

from __future__ import annotations

from ..controllers.headers import Header, VerilogPort

_MAY_BE_LEFT_OPEN = ("s_axis_", "s_axil_awprot", "s_axil_arprot")


def component_package(module: Header) -> str:
    ports = {port.name.lower() for port in module.ports}
    # VHDL ignores case, and an extended identifier is its one way to have both a generic MAG and a port mag.
    generics = {f"\\{name}\\" if name.lower() in ports else name: value for name, value in module.parameters.items()}
    lines = [
        f"-- The component for {module.name}.v. Made by `tlcbench hdl --vhdl`.",
        "library ieee;",
        "use ieee.std_logic_1164.all;",
        "",
        f"package {module.name}_pkg is",
        f"  component {module.name} is",
        _clause("generic", {name: f"integer := {value}" for name, value in generics.items()}),
        _clause("port", {port.name: _port_type(port) for port in module.ports}),
        "  end component;",
        "end package;",
    ]
    return "\n".join([*lines, ""])


def _clause(keyword: str, types: dict[str, str]) -> str:
    width = max(map(len, types))
    declarations = ";\n".join(f"      {name:{width}} : {kind}" for name, kind in types.items())
    return f"    {keyword} (\n{declarations}\n    );"


def _port_type(port: VerilogPort) -> str:
    kind = f"std_logic_vector({port.range.replace(':', ' downto ')})" if port.range else "std_logic"
    if port.direction == "output":
        return f"out {kind}"
    if port.name.startswith(_MAY_BE_LEFT_OPEN):
        kind += " := (others => '0')" if port.range else " := '0'"
    return f"in  {kind}"
