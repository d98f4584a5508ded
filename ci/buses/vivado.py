"""The attributes by which a Vivado block design groups a module's ports into interfaces."""

from __future__ import annotations

from collections.abc import Iterator

_INTERFACES = {
    "s_axil": ("aximm", "awaddr", "PROTOCOL AXI4LITE, ADDR_WIDTH 19, DATA_WIDTH 32"),
    "s_axis": ("axis", "tdata", "TDATA_NUM_BYTES 2, HAS_TLAST 1"),
}
"""By prefix: the kind, the port that carries the interface's properties, and those."""
# No FREQ_HZ on a clock: the block design then takes it from whatever drives the pin.
_SIGNALS = {
    "clk": ("clock", "CLK", "ASSOCIATED_BUSIF s_axil:s_axis, ASSOCIATED_RESET rst"),
    "aclk": ("clock", "CLK", "ASSOCIATED_BUSIF s_axil:s_axis, ASSOCIATED_RESET aresetn"),
    "rst": ("reset", "RST", "POLARITY ACTIVE_HIGH"),
    "aresetn": ("reset", "RST", "POLARITY ACTIVE_LOW"),
    "irq": ("interrupt", "INTERRUPT", "SENSITIVITY LEVEL_HIGH"),
}


def attributes(port: str) -> Iterator[str]:
    prefix, _, role = port.rpartition("_")
    if port in _SIGNALS:
        kind, role, properties = _SIGNALS[port]
        yield f'(* X_INTERFACE_INFO = "xilinx.com:signal:{kind}:1.0 {port} {role}" *)'
        yield f'(* X_INTERFACE_PARAMETER = "{properties}" *)'
    elif prefix in _INTERFACES:
        kind, first, properties = _INTERFACES[prefix]
        yield f'(* X_INTERFACE_INFO = "xilinx.com:interface:{kind}:1.0 {prefix} {role.upper()}" *)'
        if role == first:
            yield f'(* X_INTERFACE_PARAMETER = "{properties}" *)'
