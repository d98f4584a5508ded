"""What the chips' shift registers hold, taken apart. Each function takes bits as [chip, stage]."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..links import Field
from ..trace import UNKNOWN, Ints
from . import datasheet as ds

_COMMAND = ds.COMMAND >> np.arange(ds.COMMAND_BITS) & 1
_GS, _BC, *_FUNCTION = ds.FIELDS


class Function(NamedTuple):
    """Each chip's function bits: 0, 1 or UNKNOWN."""

    blank: Ints
    dsprpt: Ints
    tmgrst: Ints
    extgck: Ints
    outtmg: Ints


def grayscale(bits: Ints) -> Ints:
    return _values(bits, _GS)


def brightness(bits: Ints) -> Ints:
    return _values(bits, _BC)


def function(bits: Ints) -> Function:
    return Function(*(bits[:, field.first_bit].copy() for field in _FUNCTION))


def has_command(bits: Ints) -> Ints:
    """For each chip 1 if it would latch, 0 if not, or UNKNOWN."""
    top = bits[:, -ds.COMMAND_BITS :]
    return np.where((top == 1 - _COMMAND).any(axis=1), 0, np.where((top < 0).any(axis=1), UNKNOWN, 1))


def wrong_command(stages: Ints) -> str:
    """What one chip holds in place of the command, and the slip that would explain it."""
    first = "".join("01x"[bit] for bit in stages[::-1][:8].tolist())
    held, command = first[: ds.COMMAND_BITS], f"{ds.COMMAND:0{ds.COMMAND_BITS}b}"
    text = held if "x" in held else f"{int(held, 2):02X}h ({held})"
    slips = (
        (first[::-1].startswith(command), "each byte seems to be sent least significant bit first"),
        (first[1:].startswith(command), "the command is one bit late, as if a clock were missing"),
        (held.startswith(command[1:]), "the command is one bit early, as if there were a clock too many"),
        (not stages.any(), "every bit is 0"),
    )
    slip = next((f"; {why}" for fits, why in slips if fits), "")
    return f"{text} in place of the write command {ds.COMMAND:02X}h{slip}"


def _values(bits: Ints, field: Field) -> Ints:
    grouped = bits[:, field.first_bit : field.first_bit + field.bits * field.count].reshape(-1, field.bits)
    return np.where((grouped < 0).any(axis=1), UNKNOWN, grouped @ (1 << np.arange(field.bits, dtype=np.int64)))
