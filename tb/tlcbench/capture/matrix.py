"""How a scanned matrix selects its rows: one line each, an address to a decoder, or a shift register."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from tlcmodels import Wave
from tlcmodels.chip import MAX_ROWS
from tlcmodels.pins import PinWindow
from tlcmodels.trace import Bools, X, to_bits

from ..diagnosis import thresholds
from ..errors import InputError
from ..pin_spec import ROW, ROW_PORT
from .opening import Opening
from .row_signs import ROW_REGISTER_BITS
from .signs import share
from .wiring import Sockets, Wiring

_PAIRED_ROWS = 16


class Matrix(NamedTuple):
    options: dict[str, Any]
    """For the model."""
    description: str = ""


def find_matrix(sockets: Sockets, wiring: Wiring, opening: Opening, options: Mapping[str, object]) -> Matrix:
    """`options` are the user's, and win over what the waveform suggests."""
    rows, wires = sockets.rows, wiring.wires
    if not sockets.row_pins:
        return Matrix({"rows": rows} if rows else {})
    connected = [pin for pin in sockets.row_pins if pin in wires]
    if not connected and (rows <= 1 or ROW in (*wiring.tied, *wiring.unseen)):
        return Matrix({"rows": rows} if rows else {})
    if ROW in wires and options.get("row_select") != "shift" and not set(ROW_PORT) <= wires.keys():
        found = _from_row_pin(rows, wires[ROW].width, opening.trace.waves[ROW], opening.trace.end_ps, options)
    elif lacking := [pin.upper() for pin in ROW_PORT if pin not in wires]:
        raise InputError(
            f"a shift register for the rows also needs {' '.join(f'--pin {pin}=SIGNAL' for pin in lacking)}"
            if len(lacking) < len(ROW_PORT)
            else "cannot tell which signals select the rows: add --pin ROW=A,B,C for a line each or an address, "
            "--pin ROW_SIN=, ROW_SCLK= and ROW_LATCH= for a shift register, or --pin ROW=none"
        )
    else:
        found = _from_row_port(rows or ROW_REGISTER_BITS, opening.trace.waves)
    found.update((name, options[name]) for name in found.keys() & options.keys())
    how = {"lines": "a line each", "address": "by an address", "shift": "behind a shift register"}
    polarity = ", active low" if found.get("row_active_low") else ""
    return Matrix(found, f"{found['rows']}, {how.get(found['row_select'], '')}{polarity}")


def _from_row_port(rows: int, waves: Mapping[str, Wave]) -> dict[str, Any]:
    """Most of the rows' bits are off at each latch, which tells their polarity."""
    clock, data, latch = (PinWindow(X, waves[pin].settled(X)) for pin in ROW_PORT)
    bits, ends = data.at(clock.rises), clock.rises.searchsorted(latch.rises)
    held = bits[ends[ends >= rows, None] - np.arange(1, rows + 1)]
    return {"rows": rows, "row_select": "shift", "row_active_low": share(held.ravel() == 1) > 0.6}


def _from_row_pin(rows: int, width: int, wave: Wave, end_ps: int, options: Mapping[str, object]) -> dict[str, Any]:
    spans, high = np.diff(wave.times, append=end_ps), (to_bits(wave.values, width) == 1).sum(axis=0)

    def mostly(chosen: Bools) -> bool:
        return bool(spans[chosen].sum() >= thresholds.MOSTLY * spans.sum())

    one_hot, one_cold = mostly(high <= 1), mostly(high >= width - 1)
    if not rows:
        # An address comes to rest on values that would light several rows, whichever their polarity.
        counts = not (one_hot or one_cold) and len(set(wave.values.tolist())) > width + 1
        by_address = options.get("row_select", "address" if counts else "lines") == "address"
        rows = min(1 << width, MAX_ROWS) if by_address else width
    if rows == 1:
        raise InputError("ROW takes a signal for each row, two or more, or the bits of an address with --rows")
    if width not in (rows, bits := (rows - 1).bit_length()):
        raise InputError(f"ROW has {width} bit(s), and {rows} rows take one each, or an address of {bits} bit(s)")
    select = "lines" if width == rows else "address"
    return {"rows": rows, "row_select": select, "row_active_low": select == "lines" and one_cold and not one_hot}


def paired_rows(opening: Opening, chain: int) -> Matrix | None:
    """A chip with its own commons scans 16 rows where /DSEL is high for a whole scan as often as it is low."""
    if "dsel_n" not in opening.recorded or chain < 2 or len(opening.loads) < 3:
        return None
    latches = np.array([load.time_ps for load in opening.loads])
    middles = (latches[1:] + latches[:-1]) // 2
    top, address = opening.pins["dsel_n"].at(middles), opening.pins["csel"].at(middles)
    if min(len(set(address[top == level].tolist())) for level in (0, 1)) < 2:
        return None
    return Matrix({"rows": _PAIRED_ROWS}, f"{_PAIRED_ROWS}, as /DSEL counts on from CSEL; --rows sets them")
