"""Judges each burst of clocks at the pause that ends it: was it a whole frame, and did the chips take it?"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..findings import Findings, Rule, Severity
from ..protocol import surplus_rule
from ..trace import Ints
from ..units import format_span
from . import datasheet as ds
from . import packets


@dataclass
class _Part:
    """A burst that was shorter than a frame."""

    time_ps: int
    sent: int
    """The frame's clocks so far."""
    latched: int | None
    """The first chip that latched."""
    pause_ps: int = 0


class Frames:
    """What a short burst was shows only later: if the next ones make up the frame, a pause had cut it."""

    def __init__(self, chain: int, rules: Mapping[str, Rule], findings: Findings, *, from_start: bool) -> None:
        self._chain, self._rules, self._findings = chain, rules, findings
        self._length = chain * ds.PACKET_BITS
        self._counted = from_start
        """Whether the frame under way was seen from its first clock."""
        self._parts: list[_Part] = []
        self._ever_latched = False

    def lose_count(self) -> None:
        self._counted, self._parts = False, []

    def resume(self, pause_ps: int) -> None:
        """The clock starts again."""
        if self._parts:
            self._parts[-1].pause_ps = pause_ps

    def pause(self, time_ps: int, clocks: int, bits: Ints, *, counts_pwm: bool) -> None:
        """`bits` is [chip, stage]. With `counts_pwm` the burst may hold any number of grayscale clocks."""
        takes = packets.has_command(bits)
        latched = int((takes == 1).argmax()) if (takes == 1).any() else None
        self._ever_latched |= latched is not None
        sent = clocks + (self._parts[-1].sent if self._parts else 0)
        padded = self._length < sent < self._length + ds.PACKET_BITS
        # Grayscale clocks leave the registers all alike once they have filled them.
        if counts_pwm and latched is None and (clocks < self._length or bits.min() == bits.max()):
            return
        if clocks >= self._length:
            self._end_parts(followed_by_frame=True)
            self._judge_whole(time_ps, clocks, bits, takes, counts_pwm=counts_pwm)
        elif sent == self._length or (takes.min() == 1 and (padded or not self._counted)):
            self._report_pauses()
            self._judge_command(time_ps, bits, takes)
        else:
            if sent > self._length:
                self._end_parts(followed_by_frame=False)
                sent = clocks
            self._parts.append(_Part(time_ps, sent, latched))

    def close(self, unpaused: int, since_ps: int, *, counts_pwm: bool) -> None:
        """`unpaused` clocks have come since the last pause, the first at `since_ps`."""
        if not self._ever_latched or any(part.latched is not None for part in self._parts):
            # Where the recording ends in mid-burst, the frame may yet have been made up.
            if unpaused:
                self._report_pauses()
            else:
                self._end_parts(followed_by_frame=False)
        if unpaused >= 2 * self._length and not counts_pwm:
            message = f"{self._frames(unpaused)} came with no pause, and none was latched"
            self._add("missing-pause", since_ps, message, mild=self._ever_latched)

    def _judge_whole(self, time_ps: int, clocks: int, bits: Ints, takes: Ints, *, counts_pwm: bool) -> None:
        self._judge_command(time_ps, bits, takes, clocks)
        function = packets.function(bits)
        if counts_pwm or takes.min() < 1 or function.extgck.any() or function.blank.min() == 1:
            return
        if clocks > self._length and clocks % self._length == 0:
            message = f"{self._frames(clocks)} came with no pause, so only the last was latched"
            self._add("missing-pause", time_ps, message, mild=True)
        else:
            self._report_surplus(time_ps, clocks)

    def _judge_command(self, time_ps: int, bits: Ints, takes: Ints, clocks: int | None = None) -> None:
        self._counted = True
        if len(refusing := np.flatnonzero(takes == 0)):
            chip = int(refusing[0])
            message = f"chip {chip} latched nothing: it held {packets.wrong_command(bits[chip])}"
            if clocks not in (None, self._length):
                message += f"; {clocks} clocks came, and {self._holds()}"
            self._add("wrong-command", time_ps, message)

    def _report_pauses(self) -> None:
        parts, self._parts = self._parts, []
        for part in parts if self._counted else ():
            message = (
                f"SCKI paused for {format_span(part.pause_ps)} after {part.sent} of a frame's {self._length} clocks"
            )
            if part.latched is None:
                message += "; a chip that has 25h at its top at such a moment latches garbage"
            else:
                message += f", so chip {part.latched} latched data that was not meant for it"
            self._add("pause-in-frame", part.time_ps, message, mild=part.latched is None)

    def _end_parts(self, *, followed_by_frame: bool) -> None:
        """The short bursts made up no frame."""
        parts, counted = self._parts, self._counted
        self._counted, self._parts = True, []
        if not parts or not counted:
            return
        last = parts[-1]
        if followed_by_frame and all(part.latched is None for part in parts):
            self._report_surplus(last.time_ps, last.sent + self._length)
        else:
            self._add("short-frame", last.time_ps, f"a pause came after {last.sent} SCKI clocks; {self._holds()}")

    def _report_surplus(self, time_ps: int, clocks: int) -> None:
        if rule := surplus_rule(clocks, self._length, ds.PACKET_BITS, self._rules["long-frame"]):
            self._add(rule.name, time_ps, f"a latch came after {clocks} SCKI clocks; {self._holds()}")

    def _holds(self) -> str:
        return f"a chain of {self._chain} holds {self._length} bits"

    def _frames(self, clocks: int) -> str:
        return f"{clocks // self._length} frames of {self._length} clocks"

    def _add(self, name: str, time_ps: int, message: str, *, mild: bool = False) -> None:
        rule = self._rules[name]
        self._findings.add(replace(rule, severity=Severity.WARNING) if mild else rule, time_ps, message)
