"""The current-setting resistor, and whether the outputs can regulate without the chip overheating."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from tlcmodels.electrical import Electrical

from ..controllers.controller import Controller
from ..errors import InputError
from .resistors import Resistor, standard_resistors

LEAST_FORWARD_V = 1.2
"""An infrared LED's. It bounds the LEDs' supply when that is not given."""
_ROUNDING_V = 1e-9


@dataclass(frozen=True)
class Board:
    current_ma: float = 20.0
    vcc: float = 5.0
    output_v: float = 1.0
    """Across an output that is on: the LEDs' supply less their forward voltage."""
    ambient_c: float = 25.0
    package: str | None = None
    """By default the chip's usual one."""
    led_v: float | None = None
    """The LEDs' supply."""
    io_v: float | None = None
    """The high level of the FPGA's pins, or of the level shifter after them."""


@dataclass(frozen=True)
class Power:
    package: str
    r_iref_ohm: float
    max_current_ma: float
    dissipation_w: float
    """With every output on all the time, and the datasheet's largest supply current."""
    rating_w: float
    max_output_v: float
    """The most that the heat and the outputs allow at this current."""
    min_output_v: float = 0.0
    junction_c: float = math.nan
    max_junction_c: float = math.nan
    max_led_v: float = math.nan
    resistors: Sequence[Resistor] = ()
    led_current_ma: float = 0.0
    """From the LEDs' supply, with every output on."""
    row_current_ma: float = 0.0
    """Through the switch of the row that is on. 0 with one row."""


def plan_power(target: Controller, board: Board) -> Power:
    """Raises InputError, naming the limit, if the board cannot work."""
    chip = target.electrical
    try:
        r_iref = chip.r_iref_ohm(board.current_ma)
        most_ma = _most_current(chip, board, target)
        _check_supply(chip, board)
        heat = _Heat(chip, board)
    except ValueError as error:
        raise InputError(str(error)) from error
    least_v = chip.headroom_v(board.current_ma)
    if board.output_v < least_v - _ROUNDING_V:
        raise InputError(
            f"the {chip.chip} needs {least_v:.2f} V across an output to hold {board.current_ma:g} mA, not "
            f"{board.output_v:g} V; " + ("raise the LED supply" if heat.most_v >= least_v else heat.cure())
        )
    heat.check()
    return Power(
        heat.package,
        r_iref,
        most_ma,
        heat.watts,
        heat.rating_w,
        min(heat.most_v, chip.max_output_v - LEAST_FORWARD_V),
        least_v,
        heat.junction_c,
        chip.max_junction_c,
        chip.max_output_v,
        standard_resistors(chip, board.current_ma),
        target.channels * board.current_ma,
        target.channels_on_a_row * board.current_ma if target.rows > 1 else 0.0,
    )


def _most_current(chip: Electrical, board: Board, target: Controller) -> float:
    _, most_ma = chip.current_limits_ma(board.vcc, board.ambient_c)
    where = f"at a VCC of {board.vcc:g} V and {board.ambient_c:g} °C"
    if target.current_ceiling_ma < most_ma:
        most_ma, where = target.current_ceiling_ma, f"with {target.rows} rows"
    if board.current_ma > most_ma:
        raise InputError(
            f"the {chip.chip}'s output current must be at most {most_ma:g} mA {where}, not {board.current_ma:g} mA"
        )
    return most_ma


def _check_supply(chip: Electrical, board: Board) -> None:
    """An output that is off has the whole supply across it."""
    span = f"{chip.min_led_v:g} to" if chip.min_led_v else "at most"
    limit = f"the {chip.chip}'s LED supply must be {span} {chip.max_output_v:g} V"
    if board.led_v is None:
        if (least := board.output_v + LEAST_FORWARD_V) > chip.max_output_v + _ROUNDING_V:
            raise InputError(f"{limit}, but {board.output_v:g} V across an output takes {least:g} V with any LED")
    elif not chip.min_led_v <= board.led_v <= chip.max_output_v:
        raise InputError(f"{limit}, not {board.led_v:g} V")
    elif board.led_v <= board.output_v:
        raise InputError(f"{board.output_v:g} V across an output leaves nothing of {board.led_v:g} V for the LED")
    elif board.output_v <= 0:
        raise InputError(f"LEDs that need {board.led_v - board.output_v:g} V do not light from {board.led_v:g} V")


class _Heat:
    def __init__(self, chip: Electrical, board: Board) -> None:
        self._chip, self._board = chip, board
        self.package = (board.package or next(iter(chip.packages))).lower()
        c_per_w = chip.package(self.package).c_per_w
        self.rating_w = chip.power_rating_w(self.package, board.ambient_c)
        self.watts = self._watts(board.output_v, board.current_ma)
        self.junction_c = board.ambient_c + c_per_w * self.watts
        self._allowed_w = min(self.rating_w, (chip.max_junction_c - board.ambient_c) / c_per_w)
        idle = self._watts(0, board.current_ma)
        self.most_v = (self._allowed_w - idle) / (self._watts(1, board.current_ma) - idle)

    def check(self) -> None:
        air = f"at {self._board.ambient_c:g} °C"
        if self.watts > self.rating_w:
            raise InputError(
                f"each chip may dissipate {self.watts:.2f} W, but the package {self.package} is rated for "
                f"{self.rating_w:.2f} W {air}; {self.cure()}"
            )
        if self.watts > self._allowed_w:
            raise InputError(
                f"{self.watts:.2f} W in the package {self.package} {air} takes the junction to "
                f"{self.junction_c:.1f} °C, but the {self._chip.chip} allows {self._chip.max_junction_c:g} °C; "
                f"{self.cure()}"
            )

    def cure(self) -> str:
        """Only what would itself be approved."""
        chip, board = self._chip, self._board
        least_v, most_v = math.ceil(round(100 * chip.headroom_v(board.current_ma), 6)), math.floor(100 * self.most_v)
        if least_v <= most_v:
            return f"keep the outputs at {least_v / 100:g} to {most_v / 100:g} V or lower the current"
        for current_ma in range(math.floor(board.current_ma), math.ceil(chip.min_ma) - 1, -1):
            output_v = math.ceil(round(100 * chip.headroom_v(current_ma), 6)) / 100
            if self._watts(output_v, current_ma) <= self._allowed_w:
                return f"no voltage suits: the most current is {current_ma} mA, with {output_v:g} V across an output"
        return "no current suits: lower VCC or cool it"

    def _watts(self, output_v: float, current_ma: float) -> float:
        return self._chip.dissipation_w(vcc=self._board.vcc, output_v=output_v, current_ma=current_ma)
