"""Whether the FPGA's pins and the chip's can be joined."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tlcmodels.electrical import HighLevel

from ..controllers.controller import Controller
from ..errors import InputError
from .power import Board, plan_power


@dataclass(frozen=True)
class Levels:
    io_v: float | None
    """What the FPGA's pins give, if that is known."""
    high: Sequence[HighLevel]
    """What the chip takes for high: one range for each way to wire it that suits `io_v`."""


def plan_levels(target: Controller, board: Board) -> Levels:
    """Raises InputError if the chip would not see the FPGA's high level, or be overdriven by it."""
    chip = target.electrical
    try:
        ranges = chip.high_levels(board.vcc)
    except ValueError as error:
        raise InputError(str(error)) from error
    if board.io_v is None:
        return Levels(None, ranges)
    if suitable := [each for each in ranges if each.takes(board.io_v)]:
        return Levels(board.io_v, suitable)
    cure = "add a level shifter and give its output as --io-v"
    if _works(target, replace(board, vcc=board.io_v)):
        cure = f"run the chips from {board.io_v:g} V, or {cure}"
    raise InputError(
        f"at a VCC of {board.vcc:g} V the {chip.chip} takes {' or '.join(map(str, ranges))} for a high level, "
        f"not {board.io_v:g} V; {cure}"
    )


def _works(target: Controller, board: Board) -> bool:
    try:
        plan_power(target, board)
        return any(each.takes(board.vcc) for each in target.electrical.high_levels(board.vcc))
    except (InputError, ValueError):
        return False
