"""The closed-loop tests of the TLC5971 and the TLC59711."""

from __future__ import annotations

from dataclasses import replace

from ...controllers.tlc5971 import SLOWER_VARIANTS
from .. import common, self_timed
from ..self_timed import MHZ, SLOW
from ..suite import Case, Suite, planted
from .bugs import BUGS
from .target import Tlc5971Target

_ALSO_QUICK_FOR_A_VARIANT = ("smoke", "waves", "default-clock-with-gamma")


def _cases(least_hz: int) -> list[Case]:
    return [
        *self_timed.cases(least_hz, 12 * MHZ),
        Case("serial-limit", self_timed.frame_rate, {"SCKI_MAX_HZ": 2 * MHZ}),
        Case("slowest-scki", common.waves, {**SLOW, "SCKI_MAX_HZ": 100_000, "MARGIN_NS": 250}, long=True),
    ]


def suite(chip: str) -> Suite:
    if most_hz := SLOWER_VARIANTS.get(chip):
        cases = [replace(case, long=case.name not in _ALSO_QUICK_FOR_A_VARIANT) for case in _cases(7 * MHZ)]
        return Suite(chip, Tlc5971Target, cases, self_timed.random_parameters(Tlc5971Target, chip, SCKI_MAX_HZ=most_hz))
    cases = _cases(6 * MHZ)
    return Suite(chip, Tlc5971Target, cases + planted(cases, BUGS), self_timed.random_parameters(Tlc5971Target, chip))
