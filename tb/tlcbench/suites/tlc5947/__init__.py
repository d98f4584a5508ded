"""The TLC5947's closed-loop tests."""

from __future__ import annotations

from .. import common, self_timed
from ..self_timed import MHZ
from ..suite import Case, Suite, planted
from .bugs import BUGS
from .target import Tlc5947Target

_CASES = (
    *self_timed.cases(2_400_000, 5_600_000),
    Case("chain-at-60-mhz", self_timed.one_frame, {"CHIPS": 2}, {"oscillator_hz": 5_600_000}),
    Case("slowest-sclk", common.waves, {"CLK_HZ": 10 * MHZ, "SCLK_MAX_HZ": 100_000, "MARGIN_NS": 250}, long=True),
)


def suite(chip: str) -> Suite:
    cases = [*_CASES, *planted(_CASES, BUGS)]
    return Suite(chip, Tlc5947Target, cases, self_timed.random_parameters(Tlc5947Target, chip))
