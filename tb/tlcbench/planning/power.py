"""The current-setting resistor, and one chip's heat against its package's rating."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from ..controllers.controller import Controller
from ..errors import InputError


@dataclass(frozen=True)
class Board:
    current_ma: float = 20.0
    vcc: float = 5.0
    output_v: float = 1.0
    """Across an output that is on: the LEDs' supply less their forward voltage."""
    ambient_c: float = 25.0
    package: str | None = None
    """By default the chip's usual one."""


@dataclass(frozen=True)
class Power:
    package: str
    r_iref_ohm: float
    max_current_ma: float
    dissipation_w: float
    """With every output on all the time, and the datasheet's largest supply current."""
    rating_w: float
    max_output_v: float
    """The most that the rating and the outputs allow at this current."""


def plan_power(target: Controller, board: Board) -> Power:
    """Raises InputError, naming the limit, if the chip cannot do it."""
    chip = target.make_model().electrical
    package = (board.package or next(iter(chip.packages))).lower()
    watts = partial(chip.dissipation_w, vcc=board.vcc, current_ma=board.current_ma)
    try:
        r_iref = chip.r_iref_ohm(board.current_ma)
        _, most_ma = chip.current_limits_ma(board.vcc, board.ambient_c)
        rating, dissipation = chip.power_rating_w(package, board.ambient_c), watts(output_v=board.output_v)
    except ValueError as error:
        raise InputError(str(error)) from error
    where = f"at a VCC of {board.vcc:g} V and {board.ambient_c:g} °C"
    if target.current_ceiling_ma < most_ma:
        most_ma, where = target.current_ceiling_ma, f"with {target.rows} rows"
    if board.current_ma > most_ma:
        raise InputError(
            f"the {chip.chip}'s output current must be at most {most_ma:g} mA {where}, not {board.current_ma:g} mA"
        )
    idle = watts(output_v=0)
    most_v = min((rating - idle) / (watts(output_v=1) - idle), chip.max_output_v)
    if dissipation > rating:
        cure = f"keep the outputs under {most_v:.2f} V or lower the current" if most_v > 0 else "lower VCC or cool it"
        raise InputError(
            f"each chip may dissipate {dissipation:.2f} W, but the package {package} is rated for {rating:.2f} W "
            f"at {board.ambient_c:g} °C; {cure}"
        )
    return Power(package, r_iref, most_ma, dissipation, rating, most_v)
