"""The TLC5940 at its pins: control pins are followed one change at a time, and clocks in slices between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from ..chip import Windows
from ..findings import Rule
from ..links import Link
from ..open_drain import OpenDrain
from ..pins import HIGH, HIGH_OR_LOW, Pin, Role
from ..protocol import mid_cycle_rule
from ..pwm import PwmCounter
from ..pwm_chip import PwmChipModel
from ..results import Clocked
from ..timing import Event, Limit
from ..trace import NO_TIMES, UNKNOWN, Ints, Wave, from_bits, to_bits
from ..units import MS, NEVER
from . import datasheet, rules
from .controls import Controls, control_changes
from .datasheet import CHANNELS, DC_MAX, GS_MAX, TPD0, TPD2, TPD3, TPD4, TPD5
from .eeprom import Eeprom
from .electrical import ELECTRICAL
from .frames import REGISTER_NAMES, REGISTERS, Frames
from .outputs import Outputs, make_counter
from .serial import SerialPort
from .status import Status, decode_status


@dataclass(kw_only=True, eq=False)
class Tlc5940(PwmChipModel):
    """XERR is one line for all lanes. An absent DCPRG is taken as low, so the EEPROM gives the dot correction."""

    name = "tlc5940"
    channels_per_chip = CHANNELS
    registers = REGISTERS
    electrical = ELECTRICAL
    links: ClassVar[tuple[Link, ...]] = (
        Link("gs", "sclk", "sin", "xlat", CHANNELS * REGISTERS["gs"], {"vprg": 0}, "sout", decode_status),
        Link("dc", "sclk", "sin", "xlat", CHANNELS * REGISTERS["dc"], {"vprg": 1}, "sout"),
    )
    grayscale_clock = "gsclk"
    mode_pin: ClassVar[str] = "vprg"
    has_eeprom: ClassVar[bool] = True
    eeprom_write_limit: ClassVar[int] = 50
    tpd4_ps: ClassVar[int] = TPD4
    needs_grayscale_first: ClassVar[bool] = False

    lod_sampling: Literal["figure", "text"] = "figure"
    """Status is sampled by the first SCLK after XLAT (Figure 20), or as XLAT falls (§8.3.4)."""
    tef_c: float = datasheet.TEF_C
    xerr_delay_ps: int = datasheet.XERR_DELAY
    """From BLANK's rise, or a change of TEF, to XERR. The datasheet gives none."""
    initial_eeprom: Sequence[int] | None = None
    """A value for each channel; by default 63, as shipped."""
    initial_eeprom_writes: int = 0
    xerr_rise_ps: int = 0
    """How long the pull-up takes to bring XERR high once the chips let go."""
    loses_first_dc_bit: bool = False
    """The first bit after the mode changes to dot correction is taken as 0, as some chips are reported to do."""

    def __post_init__(self) -> None:
        super().__post_init__()
        stored = np.array([DC_MAX] * self.channels if self.initial_eeprom is None else self.initial_eeprom, np.int64)
        if stored.shape != (self.channels,) or stored.min() < UNKNOWN or stored.max() > DC_MAX:
            raise ValueError(f"initial_eeprom must be {self.channels} values of 0 to {DC_MAX}")
        if self.lod_sampling not in ("figure", "text"):
            raise ValueError(f"lod_sampling must be 'figure' or 'text', not {self.lod_sampling!r}")
        if not 1 <= self.xerr_delay_ps <= TPD2:
            raise ValueError(f"xerr_delay_ps must be 1 to {TPD2}, not {self.xerr_delay_ps}")
        if not 0 <= self.xerr_rise_ps <= MS:
            raise ValueError(f"xerr_rise_ps must be 0 to {MS}, not {self.xerr_rise_ps}")
        limit = self.eeprom_write_limit
        self._eeprom = Eeprom(stored, self.initial_eeprom_writes, limit, self.findings, self.resolution_ps)
        self._own_limits = {limit.rule.name: limit for limit in self.limits}

    def _begin(self) -> None:
        super()._begin()
        self._frames = Frames(self.chain, self._report, exact=self._history_known)
        self._serial = SerialPort(self.lanes, self.chain, self.cuts, self._frames, loses_bit=self.loses_first_dc_bit)
        self._outputs = Outputs(self._counter, self.findings, self._rule)
        self._xerr = OpenDrain(self.xerr_rise_ps)
        self._controls = Controls()
        self._values = {register: self._unknown() for register in REGISTERS}
        watched = self._history_known and not {"sclk", "xlat", self.mode_pin} & set(self.unseen)
        self._unwritten = set(REGISTERS if watched else ())
        self._after_dc = False
        """Whether the last latch was of dot correction."""
        self._unfinished_ps: int | None = None
        """The first grayscale latch after dot correction, until SCLK gives the clock that completes it."""
        self._status: Status | None = None
        self._correction_ps = 0
        self._cuts_shown: dict[int, int] = {}
        self._sout_delay = self._output_delay(TPD0)
        self._xerr_delay = self._output_delay(self.xerr_delay_ps)
        self._xerr_idle = True
        self._picked: dict[str, list[Ints]] = defaultdict(list)
        self._queued: dict[str, list[Wave]] = defaultdict(list)

    @property
    def eeprom(self) -> Ints:
        """The stored dot correction in channel order, UNKNOWN during a write and after a bad one."""
        return self._eeprom.values.copy()

    @property
    def eeprom_writes(self) -> int:
        return self._eeprom.writes

    @property
    def hot_above_c(self) -> float:
        return self.tef_c

    def _pins(self) -> Iterable[Pin]:
        return (
            Pin("sclk", Role.STREAM, aliases=("sck", "spi_clk", "spi_sck"), pulses=HIGH_OR_LOW),
            Pin("sin", Role.STREAM, self.lanes, aliases=("mosi", "sdi", "copi")),
            Pin("xlat", Role.CONTROL, aliases=("lat", "latch", "xlatch"), pulses=HIGH),
            Pin("blank", Role.CONTROL, aliases=("blnk", "blk"), pulses=HIGH),
            Pin("gsclk", Role.STREAM, aliases=("gs_clk", "gsck", "gclk"), pulses=HIGH_OR_LOW),
            *self._mode_pins(),
            *self._row_pins(),
            Pin("sout", Role.OUTPUT, self.lanes, aliases=("miso", "sdo", "cipo")),
            Pin("xerr", Role.OUTPUT, aliases=("err",), open_drain=True),
        )

    def _mode_pins(self) -> Iterable[Pin]:
        return (
            Pin("vprg", Role.CONTROL, default=0, aliases=("mode", "vprog")),
            Pin("vprg_hv", Role.CONTROL, default=0),
            Pin("dcprg", Role.CONTROL, default=0, aliases=("dcprog",)),
        )

    def _limits(self) -> Iterable[Limit]:
        return (*rules.LIMITS, rules.CHAIN_LIMIT) if self.chain > 1 else rules.LIMITS

    def _protocol_rules(self) -> Iterable[Rule]:
        return (*rules.PROTOCOL, *self._row_rules())

    def _rule(self, rule: Rule) -> Rule:
        """The rule as it holds for this variant."""
        return rule

    def _report(self, rule: Rule, time_ps: int, message: str, count: int = 1) -> None:
        self.findings.add(self._rule(rule), time_ps, message, count)

    def _make_counter(self) -> PwmCounter:
        return make_counter(self.channels)

    def _advance(self, pins: Windows, end_ps: int) -> Mapping[str, Ints]:
        if len(opening := self._opening()):
            self._queued["xerr"].append(Wave.of(opening + 1, [1]))
            self._correct(self.now_ps)
        if self.cuts != self._cuts_shown:
            self._cuts_shown = dict(self.cuts)
            self._show_sout(self.now_ps)
        self._has_fault = bool(self.open_leds.any() or self._hot().any())  # injected only between batches
        since = self.now_ps
        for time, controls in control_changes(pins, self._controls, opening):
            self._run_clocks(pins, since, time)
            self._follow(pins, time, controls)
            since = time
        self._run_clocks(pins, since, end_ps, last=True)
        for pin, waves in self._queued.items():
            joined = Wave.join(waves)
            if pin == "xerr" and len(joined):
                joined = self._xerr.follow(self.now_ps, joined)
            self._drive(pin, joined.times, joined.values)
        picked = {kind: np.concatenate(times) for kind, times in self._picked.items()}
        self._queued.clear()
        self._picked.clear()
        return picked

    def _close(self) -> None:
        if self._controls.xlat == 1:
            self._close_latch(self.now_ps)
        if self._outputs.running:
            self._report_cycle(self._outputs.stop(self.now_ps, complete=False))
        self._outputs.close()
        self._frames.close()
        self._eeprom.leave()

    def _clocked(self) -> Mapping[str, Clocked]:
        if not self._serial.register:
            return {}
        values = NO_TIMES if self._serial.status_due else from_bits(self._serial.upcoming()[:, 1:])
        return {"sout": Clocked("sclk", self._sout_delay, values)}

    def _forecast_until(self) -> int:
        return NEVER if self._hot().any() else self._outputs.next_open_change(self.now_ps, self.open_leds)

    # Control pins. They act before a clock edge at the same time; the limits report that race.

    def _follow(self, pins: Windows, time: int, new: Controls) -> None:
        old = self._controls
        if old.xlat == 1 and new.xlat != 1:
            self._close_latch(time)
        self._controls = new
        if UNKNOWN in (old.sclk, new.sclk, old.xlat, new.xlat):
            self._serial.lose_count()
            self._show_sout(time)
        if new.mode != old.mode:
            self._change_mode(time, old)
        self._follow_blank(time, old)
        if new.xlat == 1 and old.xlat != 1:
            if old.xlat == 0:
                self._pick(rules.GS_LATCH if new.mode == "gs" else rules.OTHER_LATCH, time)
                if pins["sclk"].level(time) == 1:
                    message = "SCLK was high when XLAT rose, and must fall 10 ns before"
                    self._timing.overlap(self._own_limits["tsu1"], time, message)
            self._open_latch(time)
        elif new.xlat == UNKNOWN and (old.xlat, old.mode) != (new.xlat, new.mode):
            self._lose_registers(time, [new.mode] if new.mode in REGISTERS else REGISTERS)
        if new.hv == 1 and old.hv is None and not self._history_known:
            self._eeprom.join(writing=new.dcprg == 1)
        if (new.hv, new.dcprg) != (old.hv, old.dcprg) or self._eeprom.writing:
            self._program(time)
            self._correct(time + TPD5)

    def _change_mode(self, time: int, old: Controls) -> None:
        new = self._controls
        if old.mode is not None:
            self._pick(rules.MODE_CHANGE, time)
        self._serial.select(new.mode if new.mode in REGISTERS else None)
        if old.xlat == new.xlat == 1:
            if old.mode is not None:
                message = f"{self.mode_pin.upper()} changed while XLAT was high, and must hold 10 ns after"
                self._timing.overlap(self._own_limits["th3"], time, message)
            self._serial.spoil()
            self._lose_registers(time, REGISTERS)
        self._show_sout(time)

    def _follow_blank(self, time: int, old: Controls) -> None:
        new = self._controls
        if new.blank == 1 and self._outputs.running:
            self._report_cycle(cycle := self._outputs.stop(time))
            if cycle.clocks:
                self._check_finished()
        elif new.blank in (0, UNKNOWN) and not self._outputs.running:
            self._outputs.start(time, complete=self._history_known or old.blank is not None)
            self._lit_early = False
        if UNKNOWN in (new.blank, new.gsclk) or "gsclk" in self.unseen:
            self._outputs.lose_count()

    def _open_latch(self, time: int) -> None:
        register = self._serial.register
        self._latch_ps, self._latch_disturbed = time, False
        values = self._serial.words()
        # A short frame has a finding of its own. A full one of unknown bits, from an undriven SIN, has none.
        undriven = self._serial.full and values.min() < 0 and "sin" not in self.unseen
        if register and self._frames.clocks and not undriven:
            if self.needs_grayscale_first and register == "dc" and self._unwritten == REGISTERS.keys():
                self._report(rules.DC_BEFORE_GS, time, "dot correction was the first data latched after power-up")
            self._unwritten.discard(register)
        self._frames.exact &= self._controls.sclk == 0
        self._frames.open_latch(time)
        self._serial.status_due = False
        if register == "gs" and self._after_dc:
            self._unfinished_ps = time
        self._after_dc = register == "dc"
        if not register:
            if self._controls.hv == 1:
                self.findings.add(rules.LATCH_WHILE_PROGRAMMING, time, "XLAT rose while VPRG was at 22 V")
            self._lose_registers(time, ["dc"] if self._controls.hv == 1 else REGISTERS)
            return
        old = self._values[register]
        if register == "dc" and self.tied.get("dcprg") == 0:
            self.findings.add(rules.UNUSED_DOT_CORRECTION, time, "dot correction was latched, and DCPRG is tied low")
        if register == "gs" and 0 < self._counter.clocks < GS_MAX:
            self._check_lit(time, old, values)
        self._store(time, register, values)

    def _check_lit(self, time: int, old: Ints, new: Ints) -> None:
        clocks = self._counter.clocks
        changed = (new != old) & ((old >= 0) | self._history_known)
        if changed.any():
            rule = mid_cycle_rule(old[changed], new[changed], clocks, rules.LATCH_WHILE_LIT)
            self._report(rule, time, f"new grayscale data was latched {clocks} clocks into a cycle")

    def _check_finished(self) -> None:
        if self._unfinished_ps is not None and "sclk" not in self.unseen:
            message = "the first grayscale data after dot correction was shown without the extra SCLK after its latch"
            self._report(rules.MISSING_STATUS_CLOCK, self._unfinished_ps, message)
        self._unfinished_ps = None

    def _close_latch(self, time: int) -> None:
        self._frames.close_latch()
        if register := self._serial.register:
            self._store(time, register, self._serial.words())
            self._report_latch(self._latch_ps, register, self._values[register])
            self._serial.status_due = register == "gs"
            if register == "gs" and self.lod_sampling == "text":
                self._status = self._sample_status(time)

    def _lose_registers(self, time: int, registers: Iterable[str]) -> None:
        for register in registers:
            self._store(time, register, self._unknown())
            if register in self.latched:
                self._report_latch(time, register, self._unknown())

    def _store(self, time: int, register: str, values: Ints) -> None:
        self._values[register] = values
        if register == "gs":
            self._outputs.set_levels(time, values)
        else:
            self._correct(time + self.tpd4_ps)

    def _program(self, time: int) -> None:
        hv, dcprg, writes = self._controls.hv, self._controls.dcprg, self._eeprom.writes
        self._eeprom.step(time, hv == 1, dcprg == 1, self._values["dc"], self._pick)
        if self._eeprom.writes > writes and "dc" in self._unwritten:
            self.findings.add(rules.PROGRAMMED_BEFORE_DATA, time, "the EEPROM took dot correction never written")
        if hv in (1, UNKNOWN) and dcprg != 0 and not self._eeprom.writing:
            self._eeprom.spoil()

    def _dot_correction(self) -> Ints:
        register, stored, dcprg = self._values["dc"], self._eeprom.values, self._controls.dcprg
        return register if dcprg == 1 else stored if dcprg == 0 else np.where(register == stored, stored, UNKNOWN)

    def _correct(self, at_out0_ps: int) -> None:
        # The counter adds tpd3 to everything, and takes changes in order.
        self._correction_ps = max(self._correction_ps, at_out0_ps - TPD3)
        values = self._dot_correction()
        self._counter.set_drive(self._correction_ps, np.where(values < 0, np.nan, values / DC_MAX))

    # Clocks.

    def _run_clocks(self, pins: Windows, start: int, end: int, *, last: bool = False) -> None:
        """Lives through [start, end), in which no control pin changes."""
        shifts = _within(pins["sclk"].rises, start, end)
        register = self._serial.register
        if self._controls.xlat == 1 and register == "dc" and len(moved := _within(pins["sin"].changes, start, end)):
            self._report(rules.DATA_DURING_LATCH, int(moved[0]), "SIN changed while XLAT was high", len(moved))
        if len(shifts) and self._controls.xlat == 1:
            message = "SCLK rose while XLAT was high"
            self._report(rules.CLOCK_DURING_LATCH, int(shifts[0]), message, len(shifts))
            if register and not self._latch_disturbed:
                # The open register follows every shift, so its light is unknown until XLAT falls.
                self._latch_disturbed = True
                self._count(pins, start, int(shifts[0]), last=False)
                start = int(shifts[0])
                self._store(start, register, self._unknown())
        self._count(pins, start, end, last=last)
        if len(shifts) and register:
            self._shift(shifts, to_bits(self._sample(pins["sin"], shifts), self.lanes))

    def _count(self, pins: Windows, start: int, end: int, *, last: bool) -> None:
        edges = _within(pins["gsclk"].rises, start, end)
        if len(edges):
            # These are timed from a latch, and none comes between the edges of one slice.
            self._pick(rules.COUNTED_EDGE if self._outputs.running else rules.BLANKED_EDGE, edges[:1])
            if self._outputs.running and self._outputs.count_known and not self._counter.clocks:
                self._pick(rules.FIRST_EDGE, edges[:1])
            if self._outputs.running and self._unwritten and not self._lit_early and self._counter.clocks < GS_MAX:
                self._check_written(int(edges[0]))
            self._counter.count(edges)
            self._frames.grayscale_clocks += len(edges)
        if start < end:
            self._show_xerr(start, NEVER if last else end)

    def _check_written(self, time: int) -> None:
        in_use = {"gs": True, "dc": self._controls.dcprg == 1 and self._counter.levels.any()}
        if early := [REGISTER_NAMES[name] for name, used in in_use.items() if used and name in self._unwritten]:
            self._lit_early = True
            self._report(rules.LIT_BEFORE_DATA, time, f"outputs ran before the {early[0]} register was written")

    def _shift(self, times: Ints, data: Ints) -> None:
        self._unfinished_ps = None
        if self._serial.status_due:
            status = self._status if self._status else self._sample_status(int(times[0]))
            sout = self._serial.load(status, data[:, :1])
            if len(times) > 1:
                sout = np.hstack((sout, self._serial.shift(data[:, 1:])))
        else:
            sout = self._serial.shift(data)
        self._queued["sout"].append(Wave(times + self._sout_delay, from_bits(sout)))

    # Status and outputs.

    def _hot(self) -> Ints:
        return (self.temperature_c > self.tef_c).astype(np.int64)

    def _sample_status(self, time: int) -> Status:
        if self._counter.clocks and self._counter.edges[0] <= time:
            self._pick(rules.LOD_SAMPLE, time)
        return Status(self._outputs.lod(time, self.open_leds), self._hot(), self._dot_correction())

    def _show_sout(self, time: int) -> None:
        self._queued["sout"].append(Wave.of([time + self._sout_delay], from_bits(self._serial.upcoming()[:, :1])))

    def _show_xerr(self, start: int, end: int) -> None:
        """Queues what the state during [start, end) makes of XERR, were there no further clock."""
        if self._xerr_idle and not self._has_fault:
            return
        hot, delay = bool(self._hot().any()), self._xerr_delay
        _, detected, off = self._outputs.open_spans(self.open_leds)
        if self._xerr_idle and not hot and not len(off):
            return
        self._xerr_idle = not hot and not len(off)
        released = off + max(0, delay - TPD3)
        times = np.unique(np.concatenate(([start + delay], detected, released)))
        times = _within(times, start + delay, min(end + delay, NEVER))
        pulled = ((detected[:, None] <= times) & (times < released[:, None])).any(axis=0) | hot
        self._queued["xerr"].append(Wave.of(times, ~pulled))

    def _pick(self, event: Event, times: int | Ints) -> None:
        self._picked[event.kind].append(times if isinstance(times, np.ndarray) else np.array([times], np.int64))


def _within(times: Ints, start: int, end: int) -> Ints:
    return times[times.searchsorted(start) : times.searchsorted(end)] if len(times) else times
