"""XDOWN2: low while an open LED is driven with LEDCHK high, or while XDWN2TST is low."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..results import Pulses
from ..trace import NO_TIMES, Ints, Wave, X, side_by_side, with_ends
from ..units import NEVER

Span = tuple[int, int]


class _Setting(NamedTuple):
    since_ps: int
    watched: tuple[int, ...]
    """The open channels, unless LEDCHK is low."""
    surely: bool
    """False with X on LEDCHK."""
    test: int


class OpenLedDetector:
    """The line follows its cause by `delay_ps` both ways, and an output that is on for less is not noticed."""

    def __init__(self, delay_ps: int, test_delay_ps: int) -> None:
        self.delay_ps, self._test_delay = delay_ps, test_delay_ps
        self._settings = [_Setting(-NEVER, (), True, 1)]
        self._past: list[tuple[int, Pulses]] = []
        self._onsets: list[int] = []

    @property
    def watched(self) -> Ints:
        return np.array(self._settings[-1].watched, np.int64)

    @property
    def idle(self) -> bool:
        """Nothing has pulled the line low lately, and nothing can until the setting changes."""
        return len(self._settings) == 1 and not self._settings[0].watched and self._settings[0].test == 1

    def set(self, time_ps: int, open_channels: Ints, ledchk: int, xdwn2tst: int) -> None:
        watched = tuple((open_channels if ledchk else NO_TIMES).tolist())
        setting = _Setting(time_ps, watched, ledchk == 1 or not watched, xdwn2tst)
        if setting[1:] != self._settings[-1][1:]:
            self._settings.append(setting)

    def remember(self, end_ps: int, pulses: Pulses) -> None:
        """Takes a finished cycle's light."""
        if self.idle:
            self.forget(end_ps)
        self._past.append((int(pulses.off_ps.max(initial=end_ps)), pulses))

    def forget(self, now_ps: int) -> None:
        horizon = now_ps - 2 * self.delay_ps
        self._past = [entry for entry in self._past if entry[0] >= horizon]
        while len(self._settings) > 1 and self._settings[1].since_ps < horizon:
            del self._settings[0]

    def next_onset(self, after_ps: int) -> int:
        """The next fall that counts on an output staying on."""
        return min((time for time in self._onsets if time > after_ps), default=NEVER)

    def line(self, start_ps: int, running: Pulses) -> Wave:
        """XDOWN2 from `start_ps` on, if the running cycle's outputs stay as they are."""
        light = Pulses.join([*(pulses for _, pulses in self._past), running])
        low, maybe_low = self._spans(light, surely=True), self._spans(light, surely=False)
        self._onsets = [start for start, _ in low + maybe_low]
        later = (time for span in low + maybe_low for time in span if start_ps < time < NEVER)
        times = np.unique(np.array([start_ps, *later], np.int64))
        released = np.where(_within(times, maybe_low), X, np.ones_like(times))
        return Wave(times, np.where(_within(times, low), 0, released))

    def _spans(self, light: Pulses, *, surely: bool) -> list[Span]:
        light = light.where(light.current > 0 if surely else light.current != 0)
        tests: list[Span] = []
        spells: list[tuple[int, int, int]] = []
        for setting, end in with_ends(self._settings, NEVER):
            if setting.test == 0 or (setting.test != 1 and not surely):
                tests.append((setting.since_ps + self._test_delay, end + self._test_delay))
            if setting.watched and (setting.surely or not surely):
                seen = light.where(np.isin(light.channel, setting.watched)).clipped(setting.since_ps, end)
                spells += side_by_side(seen.channel, seen.on_ps, seen.off_ps)
        unbroken: list[list[int]] = []
        for channel, on, off in sorted(spells):
            if unbroken and unbroken[-1][0] == channel and on <= unbroken[-1][2]:
                unbroken[-1][2] = max(off, unbroken[-1][2])
            else:
                unbroken.append([channel, on, off])
        noticed = [(on, off) for _, on, off in unbroken if off - on >= self.delay_ps]
        return tests + [(start + self.delay_ps, end + self.delay_ps) for start, end in noticed]


def _within(times: Ints, spans: list[Span]) -> Ints:
    """How many spans cover each time."""
    starts, ends = np.sort(np.array(spans, np.int64).reshape(-1, 2), axis=0).T
    covering: Ints = starts.searchsorted(times, "right") - ends.searchsorted(times, "right")
    return covering
