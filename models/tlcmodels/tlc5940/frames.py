"""Judges the number of clocks before each latch, and the first bit after the mode changes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..findings import Rule, Severity
from ..protocol import surplus_rule
from . import rules
from .datasheet import CHANNELS, DC_BITS, GS_BITS

REGISTERS = {"gs": GS_BITS, "dc": DC_BITS}
REGISTER_NAMES = {"gs": "grayscale", "dc": "dot-correction"}
SHARED_STAGES = CHANNELS * DC_BITS

Report = Callable[[Rule, int, str], None]


class Frames:
    """`register` is the one that XLAT would write, or None."""

    def __init__(self, chips: int, report: Report, *, exact: bool) -> None:
        self._chips, self._report = chips, report
        self.register: str | None = None
        self.exact = exact
        """False while some of the frame's clocks may not have been seen."""
        self._mode_changed = False  # since the last clock
        self._at_risk_ps: int | None = None
        self._short: tuple[int, tuple[Rule, int, str]] | None = None
        """The clocks that the frame under the latch lacks, and its finding."""
        self._begin_frame()

    def _begin_frame(self, carried: int = 0) -> None:
        self.clocks = 0
        """Of this frame, in this mode."""
        self.grayscale_clocks = 0
        """GSCLK's rises in the same time."""
        self.began_with_status = self._first_bit_set = False
        self._carried = carried  # clocks in dot-correction mode that this grayscale frame may build on

    def select(self, register: str | None) -> None:
        self.close()
        self._mode_changed |= self.register is not None
        self.exact |= self._mode_changed
        self._begin_frame(min(self.clocks, SHARED_STAGES) if self.register == "dc" else 0)
        self.register = register

    def count(self, clocks: int, *, first_is_one: bool) -> None:
        self.clocks += clocks
        self._first_bit_set |= first_is_one and self._mode_changed and self.register == "dc"
        self._mode_changed = False

    def open_latch(self, time_ps: int) -> None:
        if self.register:
            self._judge(time_ps, self.register)
        self._begin_frame()
        self.exact = True

    def close_latch(self) -> None:
        """A frame whose last clocks come with XLAT high is early, which has a rule of its own, and not short."""
        if self._short:
            missing, finding = self._short
            if self.clocks < missing:
                self._report(*finding)
        self._short = None

    def close(self) -> None:
        """Dot correction will not be sent again in this mode."""
        if self._at_risk_ps is not None:
            message = "the first dot-correction bit after the mode changed is 1, and was sent only once"
            self._report(rules.FIRST_BIT_AT_RISK, self._at_risk_ps, message)
        self._at_risk_ps = None

    def _judge(self, time_ps: int, register: str) -> None:
        clocks, depth = self.clocks, CHANNELS * REGISTERS[register]
        length = depth * self._chips
        if not clocks and not self._mode_changed:
            return
        holds = f"{self._chips} chips hold" if self._chips > 1 else "one chip holds"
        message = f"XLAT rose after {clocks} {REGISTER_NAMES[register]} clocks, and {holds} {length} bits"
        self._at_risk_ps = time_ps if self._first_bit_set and clocks == length else None
        if clocks < length and self.exact:
            rule = rules.SHORT_FRAME
            if clocks + self._carried >= length:
                # Both modes enter by the same stages, so a chip may take it; its datasheet does not say so.
                rule = replace(rule, severity=Severity.WARNING)
                message += "; the rest came before the mode changed"
            self._short = length - clocks, (rule, time_ps, message)
        elif clocks == length and self.began_with_status:
            message = f"{clocks} clocks between grayscale latches leave none to load status"
            self._report(rules.MISSING_STATUS_CLOCK, time_ps, message)
        elif not self._one_clock_for_both():
            status_clock = register == "gs" and clocks == length + 1
            surplus = surplus_rule(clocks, length, depth, rules.LONG_FRAME, may_repeat=register == "dc")
            if surplus and not status_clock:
                self._report(surplus, time_ps, message)

    def _one_clock_for_both(self) -> bool:
        """With SCLK wired to GSCLK, the surplus is the PWM cycle. Two probes on one wire may differ by an edge."""
        return abs(self.clocks - self.grayscale_clocks) <= 1
