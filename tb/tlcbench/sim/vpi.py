"""Asks the simulator for what cocotb does not offer: a port's direction, a signal's kind, and plain callbacks."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from enum import Enum
from functools import cache
from typing import Any

import cocotb
import numpy as np
from cocotb.simtime import convert

from tlcmodels.trace import NO_CHANGES, Wave, X, Z

# From IEEE 1364's vpi_user.h.
_TYPE, _NAME, _SIZE, _DIRECTION, _NET, _PORT = 1, 2, 4, 20, 36, 44
_ON_VALUE_CHANGE, _SIMULATION_TIME, _NO_TIME = 1, 2, 3
_BINARY_TEXT, _SCALAR, _NO_VALUE = 1, 5, 13
_SCALARS = np.array([0, 1, Z, X, 1, 0, X], np.int64)
_HANDLE = ctypes.c_void_p
_Routine = ctypes.PYFUNCTYPE(None)
_CALLS = {
    "vpi_handle_by_name": (_HANDLE, ctypes.c_char_p, _HANDLE),
    "vpi_iterate": (_HANDLE, ctypes.c_int, _HANDLE),
    "vpi_scan": (_HANDLE, _HANDLE),
    "vpi_get": (ctypes.c_int, ctypes.c_int, _HANDLE),
    "vpi_get_str": (ctypes.c_char_p, ctypes.c_int, _HANDLE),
    "vpi_register_cb": (_HANDLE, _HANDLE),
    "vpi_get_time": (None, _HANDLE, _HANDLE),
    "vpi_get_value": (None, _HANDLE, _HANDLE),
    "vpi_remove_cb": (ctypes.c_int, _HANDLE),
}


class _Time(ctypes.Structure):
    _fields_ = (("type", ctypes.c_int), ("high", ctypes.c_uint), ("low", ctypes.c_uint), ("real", ctypes.c_double))


class _Value(ctypes.Structure):
    _fields_ = (("format", ctypes.c_int), ("text", ctypes.c_char_p), ("rest_of_the_union", ctypes.c_double))


class _Record(ctypes.Structure):
    _fields_ = (("time", _Time), ("value", _Value))


class _Request(ctypes.Structure):
    _fields_ = (
        ("reason", ctypes.c_int),
        ("routine", _Routine),
        ("signal", _HANDLE),
        ("time", ctypes.POINTER(_Time)),
        ("value", ctypes.POINTER(_Value)),
        ("index", ctypes.c_int),
        ("user_data", _HANDLE),
    )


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


class Callback:
    """Has the simulator call `note` at each change of a signal, with `record` brought up to date, until `remove`."""

    def __init__(self, signal: _HANDLE, record: _Record, note: Callable[[_Record], object]) -> None:
        # Indexing gives a function without declared argument types, which is quicker to call.
        get_time, get_value = _vpi()["vpi_get_time"], _vpi()["vpi_get_value"]
        get_time.restype = get_value.restype = None
        time, value = ctypes.byref(record), ctypes.byref(record, _Record.value.offset)

        def changed() -> None:
            get_time(None, time)
            get_value(signal, value)
            note(record)

        nothing = ctypes.pointer(_Time(_NO_TIME)), ctypes.pointer(_Value(_NO_VALUE))
        self._request = _Request(_ON_VALUE_CHANGE, _Routine(changed), signal, *nothing)
        self._registered = _vpi().vpi_register_cb(ctypes.byref(self._request))
        if not self._registered:
            raise RuntimeError("the simulator refused to report a signal's changes")

    def remove(self) -> None:
        _vpi().vpi_remove_cb(self._registered)


def find(path: str, width: int) -> _HANDLE | None:
    """A signal whose changes the simulator can report directly."""
    if (vpi := _vpi()) is None:
        return None
    signal = _HANDLE(vpi.vpi_handle_by_name(path.encode(), None))
    return signal if signal and vpi.vpi_get(_SIZE, signal) == width else None


def call_with_bits(signal: _HANDLE, on_change: Callable[[int, str], None]) -> Callback:
    """`on_change` takes the time in ps and the bits."""
    record, step_fs = _Record(_Time(_SIMULATION_TIME), _Value(_BINARY_TEXT)), _step_fs()
    time, value = record.time, record.value

    def note(_: _Record) -> None:
        on_change(((time.high << 32 | time.low) * step_fs + 500) // 1000, value.text.decode())

    return Callback(signal, record, note)


class BitLog:
    """The changes of a one-bit signal, kept as the simulator gives them, since a clock has very many."""

    def __init__(self, signal: _HANDLE) -> None:
        self._records, self._step_fs = bytearray(), _step_fs()
        self.callback = Callback(signal, _Record(_Time(_SIMULATION_TIME), _Value(_SCALAR)), self._records.extend)

    def take(self) -> Wave:
        if not self._records:
            return NO_CHANGES
        words = np.frombuffer(bytes(self._records), np.uint32).reshape(-1, ctypes.sizeof(_Record) // 4)
        self._records.clear()
        steps = words[:, _Time.high.offset // 4].astype(np.int64) << 32 | words[:, _Time.low.offset // 4]
        times = steps * (self._step_fs // 1000) if self._step_fs >= 1000 else (steps * self._step_fs + 500) // 1000
        return Wave(times, _SCALARS[words[:, (_Record.value.offset + _Value.text.offset) // 4].astype(np.intp)])


def _step_fs() -> int:
    return round(convert(1, "step", to="fs"))


@cache
def _vpi() -> Any:
    """The simulator's own functions, on those that have been tried. Some abort when asked what they do not know."""
    if not any(map(runs_on, ("icarus", "verilator", "ghdl"))):
        return None
    try:
        vpi = ctypes.PyDLL(None)
        for name, (result, *arguments) in _CALLS.items():
            getattr(vpi, name).restype, getattr(vpi, name).argtypes = result, arguments
    except (AttributeError, OSError, TypeError):
        return None
    return vpi
