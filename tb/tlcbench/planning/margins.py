"""Chooses the controller's margins, so that pads and a board fit into them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import count

from ..controllers.controller import Controller
from ..controllers.elaboration import buildable
from ..errors import InputError
from .constraints import USUAL_ROUND_TRIP_NS, USUAL_SKEW_NS, PinTiming, plan_pins

LEAST_SKEW_NS = 1
"""Pads and their wires differ by more."""


def with_margins(kind: type[Controller], chip: str, parameters: Mapping[str, int]) -> Controller:
    """Sets the least MARGIN_NS and SOUT_DELAY_NS that will do, unless they are given."""
    target, chosen = buildable(kind, chip, parameters), dict(parameters)

    def least(name: str, enough: Callable[[PinTiming], bool]) -> int:
        return next(ns for ns in count() if enough(plan_pins(kind(chip, {**chosen, name: ns}))))

    if "MARGIN_NS" not in chosen:
        chosen["MARGIN_NS"] = least("MARGIN_NS", lambda pins: pins.skew_ns >= USUAL_SKEW_NS)
    elif (skew_ns := plan_pins(target).skew_ns) < LEAST_SKEW_NS:
        raise InputError(
            f"MARGIN_NS={chosen['MARGIN_NS']} leaves {skew_ns:g} ns of skew between the pins at this clock, and pads "
            f"differ by {LEAST_SKEW_NS} ns or more; leave it out, and `plan` chooses one"
        )
    if target.readback and "SOUT_DELAY_NS" not in chosen:
        chosen["SOUT_DELAY_NS"] = least("SOUT_DELAY_NS", lambda pins: pins.round_trip_ns >= USUAL_ROUND_TRIP_NS)
    chosen = {name: value for name, value in chosen.items() if value or name in parameters}
    return target if chosen == parameters else buildable(kind, chip, chosen)
