"""The TLC5920 at its pins: the shift register, the level latch and the choice of a common."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ..chip import ChipModel, Windows
from ..findings import Rule, Severity
from ..links import Link
from ..pins import HIGH, HIGH_OR_LOW, Pin, Role
from ..results import Clocked
from ..serial_port import SerialPort
from ..timing import Limit
from ..trace import UNKNOWN, Ints, X, side_by_side
from ..units import NEVER
from . import datasheet as ds
from .commons import CommonLoads
from .electrical import ELECTRICAL
from .light import Conduction, Exposure, Light
from .selects import RecentSelects

Selection = tuple[tuple[int, ...], bool]
"""The rows that the select pins may mean, and whether BLANK and /DSEL surely let one conduct."""
_DARK: Selection = ((), False)


@dataclass(kw_only=True, eq=False)
class Tlc5920(ChipModel):
    """`rows` is the number of commons wired, or 16 for two chips or more with /DSEL as the fourth row bit."""

    name = "tlc5920"
    channels_per_chip = ds.CHANNELS
    registers: ClassVar[Mapping[str, int]] = {"segments": 1}
    electrical = ELECTRICAL
    links = (Link("segments", "sclk", "sin", "latch", ds.CHANNELS, output="sout"),)

    rows: int = ds.COMMONS
    segment_ma: float | None = None
    """The current that R(IREF) sets. By default the datasheet's: 30 mA; with 16 rows 20, or 13 for three chips."""
    segment_delay_ps: int = ds.DELAY_PS
    """From LATCH to the segments. The datasheet gives no minimum; 0 makes the most ghost light."""
    stopped_scan_ps: int = ds.STOPPED_SCAN_PS

    def __post_init__(self) -> None:
        self._paired = self.rows == ds.PAIRED_ROWS
        if not (1 <= self.rows <= ds.COMMONS or self._paired):
            raise ValueError(f"a TLC5920 has 1 to 8 rows, or 16 with pairs of chips, not {self.rows}")
        if self._paired and self.chain < 2:
            raise ValueError(f"16 rows need the commons of two chips, so chain must be 2 or more, not {self.chain}")
        if not 0 <= self.segment_delay_ps <= ds.DELAY_PS:
            raise ValueError(f"segment_delay_ps must be 0 to {ds.DELAY_PS}, not {self.segment_delay_ps}")
        if self.stopped_scan_ps <= 0:
            raise ValueError(f"stopped_scan_ps must be above 0, not {self.stopped_scan_ps}")
        self._ghost_ps = 0
        super().__post_init__()

    def _begin(self) -> None:
        super()._begin()
        self._commons = self._watch_commons()
        self._delay = self._output_delay(ds.DELAY_PS)
        self._port = SerialPort("sclk", self.lanes, self.chain, ds.CHANNELS, self.cuts, self._delay)
        if not self._history_known or "latch" in self.unseen:
            self._port.lose_count()
        self._light = Light(self.findings, self.rows, self.channels, self.segment_delay_ps, self.resolution_ps)
        self._selection, self._selected_ps = _DARK, 0
        self._state = dict.fromkeys(("latch", "blank", "csel", "dsel_n"), X)
        self._driven_once = False
        self._recent = RecentSelects(self.rows, paired=self._paired)
        self._latches_deselected = 0
        self._clocks_while_open = self._first_clock_while_open_ps = 0
        self._shifted_while_lit = False
        if "dsel_n" in self.tied:
            self._drive(
                "dsel", np.array([self.now_ps + self._delay], np.int64), np.array([1 - self.tied["dsel_n"]], np.int64)
            )

    @property
    def ghost_ps(self) -> int:
        """All ghost light in the cycles reported so far, summed over the dots."""
        return self._ghost_ps + self._light.ghost_ps

    def _watch_commons(self) -> CommonLoads | None:
        shared_ma = ds.THREE_COLOUR_SEGMENT_MA if self.chain % 2 else ds.PAIRED_SEGMENT_MA
        usual_ma = shared_ma if self._paired else ds.SEGMENT_MA
        segment_ma = usual_ma if self.segment_ma is None else self.segment_ma
        self.electrical.r_iref_ohm(segment_ma)  # refuses a current that no resistor sets
        # With 16 rows, chips share their commons in twos, and an odd one out joins the last two.
        firsts = np.arange(0, self.chain - 1, 2) if self._paired else np.arange(self.chain)
        groups = ds.CHANNELS * (firsts + self.chain * np.arange(self.lanes)[:, None]).ravel()
        if segment_ma * np.diff(groups, append=self.channels).max() <= ds.STEADY_COMMON_MA:
            return None
        return CommonLoads(self.findings, self.rows, groups, segment_ma, self.stopped_scan_ps)

    def _pins(self) -> Iterable[Pin]:
        return (
            Pin("sclk", Role.STREAM, aliases=("sck", "clk", "clock"), pulses=HIGH_OR_LOW),
            Pin("sin", Role.STREAM, self.lanes, aliases=("mosi", "sdi", "din", "data")),
            Pin("latch", Role.CONTROL, aliases=("lat", "xlat", "xlatch", "le"), pulses=HIGH),
            Pin("blank", Role.CONTROL, default=0, aliases=("blk", "oe_n")),
            Pin("csel", Role.CONTROL, 3, default=0, aliases=("row", "addr")),
            Pin("dsel_n", Role.CONTROL, default=0, aliases=("ndsel", "xdsel", "dseln")),
            Pin("sout", Role.OUTPUT, self.lanes, aliases=("miso", "sdo", "dout")),
            Pin("dsel", Role.OUTPUT),
        )

    def _limits(self) -> Iterable[Limit]:
        return ds.LIMITS

    def _protocol_rules(self) -> Iterable[Rule]:
        return ds.PROTOCOL_RULES

    def _clocked(self) -> Mapping[str, Clocked]:
        return {"sout": self._port.clocked()}

    def _advance(self, pins: Windows, end_ps: int) -> Mapping[str, Ints]:
        edges, dsel_n = pins["sclk"].rises, pins["dsel_n"]
        self._port.begin(self.now_ps, edges, self._sample(pins["sin"], edges))
        self._drive("dsel", dsel_n.times + self._delay, np.where(dsel_n.values >> 32, X, 1 - dsel_n.values))
        clock_lost = set(pins["sclk"].floats.tolist())
        moments = [pins[name].times for name in self._state] + [pins["sclk"].floats]
        times = np.unique(np.concatenate([*moments, self._opening()]))
        for time, *state in side_by_side(times, *(pins[name].at(times) for name in self._state)):
            self._clock(time)
            if time in clock_lost:
                self._lose_clock(time)
            self._step(time, dict(zip(self._state, state, strict=True)))
        self._clock(end_ps)
        self._update.cycles += self._light.release(end_ps)
        if self._commons:
            self._commons.run_to(end_ps)
        shown = self._port.output()
        self._drive("sout", shown.times, shown.values)
        return {}

    def _close(self) -> None:
        if self._state["latch"] == 1:
            self._port.lose_count()
            self._close_latch()
        if self._light.running:
            self._light.stop(self.now_ps, self.now_ps, row_follows=False, complete=False)
        self._update.cycles += self._light.release(NEVER)
        self._ghost_ps, self._light.ghost_ps = self.ghost_ps, 0

    def _step(self, time_ps: int, state: dict[str, int]) -> None:
        """Everything that changes at one time. A clock edge at that time falls outside the open latch."""
        old, self._state = self._state, state
        was_open, is_open = old["latch"] == 1, state["latch"] == 1
        if was_open and state["latch"] == 0:
            self._close_latch()
        if state["latch"] >> 32 and not old["latch"] >> 32:
            self._light.load(time_ps, self._unknown())
            if was_open:
                self._close_latch()
            elif self.latched:
                self.latched["segments"] = self._unknown()
        elif is_open and not was_open:
            self._opened_ps = time_ps
            self._port.take(time_ps + 1)
            self._port.shift()
            self._light.load(time_ps, self._port.register.words(1))
        self._check_wired(time_ps, old)
        self._select(time_ps, old)
        self._show(time_ps)

    def _clock(self, before_ps: int) -> None:
        edges = self._port.take(before_ps)
        if self._state["latch"] != 1:
            self._port.shift()
            return
        for edge in edges.tolist():
            if not self._clocks_while_open:
                self._first_clock_while_open_ps = edge
            self._clocks_while_open += 1
            self._shifted_while_lit |= self._selection[1]
            self._port.shift(1)
            self._light.load(edge, self._port.register.words(1))
            self._show(edge)

    def _lose_clock(self, time_ps: int) -> None:
        self._port.spoil(time_ps)
        if self._state["latch"] == 1:
            self._light.load(time_ps, self._unknown())

    def _close_latch(self) -> None:
        self._report_latch(self._opened_ps, "segments", self._light.segments)
        tied = self.resolution_ps > 0 and self._port.last_edge_ps == self._opened_ps
        clocks = self._clocks_while_open
        # Any number of frames may flow through a latch that stays open.
        long = None if clocks >= self._port.register.length else ds.LONG_FRAME
        self._port.end_frame(self.findings, self._opened_ps, ds.SHORT_FRAME, long, tied_with_clock=tied)
        if clocks:
            rule = ds.CLOCK_DURING_LATCH
            rule = rule if self._shifted_while_lit else replace(rule, severity=Severity.NOTE)
            self.findings.add(rule, self._first_clock_while_open_ps, "SCLK rose while LATCH was high", clocks)
        self._clocks_while_open, self._shifted_while_lit = 0, False

    def _check_wired(self, time_ps: int, old: dict[str, int]) -> None:
        """Light for a row beyond `rows` is not worked out, which must not go unsaid."""
        blank, csel, dsel_n, latch = (self._state[name] for name in ("blank", "csel", "dsel_n", "latch"))
        deselected = dsel_n == 1 and not self._paired and "dsel_n" not in self.tied
        latched = (old["latch"], latch, blank) == (0, 1, 0)
        self._latches_deselected = self._latches_deselected + latched if deselected else 0
        unblanked = (old["blank"], blank) == (1, 0)
        # /DSEL that only stands in for BLANK sees one latch each time that it is high.
        if deselected and (unblanked or (latched and self._latches_deselected > 1)):
            message = "the scan went on with /DSEL high; if that selects rows 8 to 15, check them with --rows 16"
            self.findings.add(ds.ROWS_UNCHECKED, time_ps, message)
        elif unblanked and self.rows <= csel < ds.COMMONS:
            self.findings.add(ds.ROWS_UNCHECKED, time_ps, f"row {csel} was shown, but only {self.rows} are checked")

    def _selected(self) -> Selection:
        blank, csel, dsel_n = (self._state[name] for name in ("blank", "csel", "dsel_n"))
        # Until BLANK is first driven nothing says that the board is running.
        self._driven_once |= blank in (0, 1)
        if blank == 1 or not self._driven_once or (dsel_n == 1 and not self._paired):
            return _DARK
        if self._paired:
            csel, dsel_n = csel | dsel_n << 3, 0
        rows = tuple(row for row in range(self.rows) if not (row ^ csel) & ~(csel >> 32) & 15)
        # A floating select may also mean a common that is not wired.
        surely_on = blank == 0 and dsel_n == 0 and len(rows) == 1 << (csel >> 32).bit_count()
        return (rows, surely_on) if rows else _DARK

    def _select(self, time_ps: int, old: dict[str, int]) -> None:
        selection, was, now = self._selected(), self._selection, self._state
        moved = False
        for pin in ("csel", "dsel_n") if self._paired else ("csel",):
            if now[pin] != old[pin] and not old[pin] >> 32:
                self._recent.leave(pin, old[pin], time_ps, dark=was == _DARK)
                self._light.scanned_ps, moved = min(self._light.scanned_ps, time_ps), True
        if selection != was:
            if self._light.running:
                self._light.stop(time_ps, time_ps + ds.ROW_OFF_PS, row_follows=selection != _DARK)
            self._selection, self._selected_ps = selection, time_ps
            if selection != _DARK:
                self._start_exposure(time_ps, seen_to_start=old["blank"] in (0, 1))
        if moved and selection == _DARK and (row := self._recent.row(now["csel"], now["dsel_n"])) is not None:
            late = row >= ds.COMMONS and now["dsel_n"] != old["dsel_n"]
            self._light.pass_through(time_ps + late * ds.DELAY_PS, row)

    def _start_exposure(self, time_ps: int, *, seen_to_start: bool) -> None:
        rows, surely_on = self._selection
        if len(rows) == 1:
            row, commons = rows[0], self._recent.selected(time_ps, rows[0])
            lingering = self._recent.lingering(time_ps, self._state["csel"], self._state["dsel_n"])
            commons += [stray for stray in lingering if all(common.row != stray.row for common in commons)]
        else:
            row, commons = UNKNOWN, [Conduction(each, time_ps + ds.ROW_ON_PS) for each in rows]
        self._light.start(Exposure(time_ps, row, surely_on, surely_on and seen_to_start, commons))

    def _show(self, time_ps: int) -> None:
        """Follows up a new row or new segments."""
        light, running = self._light, self._light.running
        if running and running.start_ps < time_ps == light.loaded_ps and self._is_static(time_ps):
            light.stop(time_ps, time_ps + self.segment_delay_ps, row_follows=False)
            commons = [Conduction(row, time_ps + self.segment_delay_ps) for row in self._selection[0]]
            for common, earlier in zip(commons, running.commons, strict=False):
                common.on_ps = max(common.on_ps, earlier.on_ps)
            light.start(running := Exposure(time_ps, running.row, running.surely_on, running.surely_on, commons))
        if not running or time_ps in (running.start_ps, light.loaded_ps):
            self._check_exposure(time_ps, running)
        self._update.cycles += light.release(time_ps)

    def _is_static(self, time_ps: int) -> bool:
        """Without a scan, new segments under a low BLANK are the next picture and no ghost."""
        one_row = self.rows == 1 or self._light.scanned_ps == NEVER
        return one_row or time_ps - self._selected_ps > self.stopped_scan_ps

    def _check_exposure(self, time_ps: int, running: Exposure | None) -> None:
        segments = self._light.segments
        lit = running if running and running.surely_on else None
        if self._commons:
            self._commons.carry(time_ps, lit.row if lit and lit.row != UNKNOWN else None, segments)
        data_seen = self._history_known and {"sclk", "sin", "latch"}.isdisjoint(self.unseen)
        if lit and lit.start_ps == time_ps and data_seen and segments.min() < 0:
            message = f"a row was on while nothing known had been latched for channel {segments.argmin()}"
            self.findings.add(ds.LIT_BEFORE_DATA, time_ps, message)
