"""All that is worked out for one design, and what its builder should be warned of."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict

from ..controllers.controller import Controller
from .constraints import USUAL_ROUND_TRIP_NS, USUAL_SKEW_NS, can_read_back, constraints, plan_pins
from .instance import instantiation
from .levels import plan_levels
from .memory import plan_memory
from .power import Board, plan_power
from .speed import plan_speed

JSON_FORMAT = 1
FLICKER_HZ = 60


class Plan:
    """Raises InputError, naming the limit, if the design cannot work."""

    def __init__(self, target: Controller, board: Board) -> None:
        self.target, self.board = target, board
        self.power, self.levels = plan_power(target, board), plan_levels(target, board)
        self.speed, self.pins, self.memory = plan_speed(target), plan_pins(target), plan_memory(target)
        self.parts = target.parts()
        self.verilog, self.constraints = instantiation(target), constraints(target, self.pins)
        self.warnings = list(self._warnings())

    def _warnings(self) -> Iterator[str]:
        target, pins, io_v = self.target, self.pins, self.levels.io_v
        if (hz := self.speed.refresh.hz) < FLICKER_HZ:
            yield (
                f"the light repeats only {hz:.1f} times a second, and flickers below {FLICKER_HZ}; "
                "use fewer rows or bits, shorter chains in more lanes, or faster clocks"
            )
        if pins.skew_ns < USUAL_SKEW_NS:
            yield f"{pins.skew_ns:g} ns of skew is hard to meet; without --set MARGIN_NS=, `plan` chooses enough"
        if target.readback and pins.round_trip_ns < USUAL_ROUND_TRIP_NS:
            outcome = "is hard to meet" if can_read_back(pins) else "cannot be met, so status will be wrong"
            yield (
                f"a round trip of {pins.round_trip_ns:g} ns {outcome}; "
                "without --set SOUT_DELAY_NS=, `plan` chooses enough"
            )
        driven = [name.upper() for name in target.readback if not target.make_model().pins[name].open_drain]
        if driven and io_v is not None and (high_v := min(each.most_v for each in self.levels.high)) > io_v:
            yield (
                f"the chips drive {' and '.join(driven)} to {high_v:g} V, above the FPGA's {io_v:g} V; "
                "add a level shifter there, unless the input tolerates it"
            )

    def as_json(self) -> dict[str, object]:
        return {
            "format": JSON_FORMAT,
            "chip": self.target.chip,
            "module": self.target.design().top,
            "parameters": self.target.parameters,
            **asdict(self.speed),
            "power": asdict(self.board) | asdict(self.power),
            "verilog": self.verilog,
            "pins": asdict(self.pins),
            "constraints": self.constraints,
            "levels": asdict(self.levels),
            "memory": asdict(self.memory),
            "parts": [asdict(part) for part in self.parts],
            "warnings": self.warnings,
        }
