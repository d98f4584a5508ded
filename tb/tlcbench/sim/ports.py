"""Asks the simulator what cocotb does not: which way a port points, and whether a signal is a net."""

from __future__ import annotations

import ctypes
from enum import Enum
from functools import cache
from typing import Any

import cocotb

# From IEEE 1364's vpi_user.h.
_TYPE, _NAME, _DIRECTION, _NET, _PORT = 1, 2, 20, 36, 44
_HANDLE = ctypes.c_void_p
_CALLS = {
    "vpi_handle_by_name": (_HANDLE, ctypes.c_char_p, _HANDLE),
    "vpi_iterate": (_HANDLE, ctypes.c_int, _HANDLE),
    "vpi_scan": (_HANDLE, _HANDLE),
    "vpi_get": (ctypes.c_int, ctypes.c_int, _HANDLE),
    "vpi_get_str": (ctypes.c_char_p, ctypes.c_int, _HANDLE),
}


class Direction(Enum):
    NONE = 0
    """No port, or the simulator does not say."""
    INPUT = 1
    OUTPUT = 2
    INOUT = 3


def runs_on(simulator: str) -> bool:
    return cocotb.SIM_NAME.lower().startswith(simulator)


def direction(path: str) -> Direction:
    if (vpi := _vpi()) is None:
        return Direction.NONE
    code = 0
    if runs_on("icarus"):
        # Only a module's ports have a direction there, and they are not its nets.
        scope, _, name = path.rpartition(".")
        module = vpi.vpi_handle_by_name(scope.encode(), None)
        ports = module and vpi.vpi_iterate(_PORT, module)
        while ports and (port := vpi.vpi_scan(ports)):
            code = vpi.vpi_get(_DIRECTION, port) if vpi.vpi_get_str(_NAME, port) == name.encode() else code
    elif signal := vpi.vpi_handle_by_name(path.encode(), None):
        code = vpi.vpi_get(_DIRECTION, signal)
    return Direction(code) if 0 <= code <= Direction.INOUT.value else Direction.NONE


def is_resolved_net(path: str) -> bool:
    """A wire that shows Z without a driver, and returns to its drivers' value when a force is released."""
    if (vpi := _vpi()) is None or not runs_on("icarus"):
        return False
    signal = vpi.vpi_handle_by_name(path.encode(), None)
    return bool(signal and vpi.vpi_get(_TYPE, signal) == _NET)


@cache
def _vpi() -> Any:
    """The simulator's own functions, on those that have been tried. Some abort when asked what they do not know."""
    if not any(map(runs_on, ("icarus", "verilator", "ghdl"))):
        return None
    try:
        vpi = ctypes.CDLL(None)
        for name, (result, *arguments) in _CALLS.items():
            getattr(vpi, name).restype, getattr(vpi, name).argtypes = result, arguments
    except (AttributeError, OSError, TypeError):
        return None
    return vpi
