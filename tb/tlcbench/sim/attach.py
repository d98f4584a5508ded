"""A chain of chips on any cocotb design, in one line."""

from __future__ import annotations

import logging
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import Any, TypeVar

import cocotb
import cocotb.simtime
import numpy as np
from cocotb.triggers import Event, First, Timer
from numpy.typing import ArrayLike

from tlcmodels import MS, UNKNOWN, ChipModel, Cycle, Finding, Findings, Latch, Severity, Trace, Update, model_class
from tlcmodels.trace import Floats, Ints

from ..pin_spec import row_pins
from .clock import now_ps
from .drivers import Driver
from .ending import when_the_test_ends
from .handles import HandleTap
from .loop import ClosedLoop
from .wiring import Connection, find_row_select, wire

T = TypeVar("T")
_log = logging.getLogger("cocotb.tlcbench")
_NANOSECOND_EXPONENT = -9
_LOOKS = 50


class ChipError(AssertionError):
    """The design broke a rule of the chip, or did not do what was waited for."""


@dataclass(frozen=True, eq=False)
class Frame:
    """Latched values, and the first whole cycle that showed them."""

    values: Ints
    """In channel order across lanes; UNKNOWN (-1) where unknown."""
    latched_ps: int
    cycle: Cycle

    @property
    def duty(self) -> Floats:
        """The share of the cycle for which each channel was lit."""
        duty: Floats = self.cycle.on_time_ps().sum(axis=0) / (self.cycle.end_ps - self.cycle.start_ps)
        return duty


def attach(
    dut: Any,
    chip: str,
    *,
    chain: int = 1,
    prefix: str = "",
    pins: Mapping[str, Connection] | None = None,
    fail_on: Severity | str | None = Severity.ERROR,
    allow: Collection[str] = (),
    timeout_ms: float = 50,
    **model_options: Any,
) -> Chain:
    """Wires `chain` chips to the signals of `dut` named `prefix` + pin, or to those in `pins`. See docs/your-rtl.md.

    The test fails at the first finding as grave as `fail_on` whose rule is not in `allow`, and if nothing is ever
    latched. `timeout_ms` limits each wait, in simulated time.
    """
    if cocotb.simtime.time_precision > _NANOSECOND_EXPONENT:
        raise ValueError("the chip's limits need a time precision of 1 ns or finer: set a timescale such as 1ns/1ps")
    make = partial(model_class(chip), chain=chain)
    given = {**model_options.get("tied", {}), **(pins or {})}
    if model_options.get("rows", 1) > 1 and "row_select" not in model_options and row_pins(model_class(chip)):
        model_options["row_select"] = find_row_select(dut, partial(make, **model_options), prefix, given)
    wiring = wire(dut, make(**model_options).pins, prefix, given)
    model = make(**{**model_options, "tied": wiring.tied})
    if unknown := set(allow) - {rule.name for rule in model.rules}:
        raise ValueError(f"allow: {model.name} has no rule {', '.join(sorted(unknown))}")
    _log.info("%d × %s: %s", model.chips, model.name.upper(), ", ".join(wiring.description))
    return Chain(model, HandleTap(model, wiring.handles), fail_on, allow, timeout_ms)


class Chain:
    """What `attach` returns."""

    def __init__(
        self,
        model: ChipModel,
        tap: HandleTap,
        fail_on: Severity | str | None,
        allow: Collection[str],
        timeout_ms: float,
    ) -> None:
        self.model = model
        order = list(Severity)
        self._fatal = order[: order.index(Severity(fail_on)) + 1] if fail_on else []
        self._allow = set(allow)
        self._timeout_ms = timeout_ms
        self._tap = tap
        self._logged: set[tuple[str, Severity]] = set()
        self._picture_register = next(iter(model.registers))
        self._pictures: list[tuple[int, Ints]] = []
        self._watchers: list[Callable[[Latch | Cycle | Frame], None]] = []
        self._over = self._anything_latched = False
        self._loop = ClosedLoop(model, tap)
        self._loop.listeners.append(self._on_batch)
        when_the_test_ends(self._check_the_rest)

    @property
    def findings(self) -> Findings:
        return self.model.findings

    def latched(self, register: str | None = None) -> Ints:
        """A register's present values in channel order, by default the picture's; UNKNOWN (-1) where unknown."""
        name = self._register(register)
        return self.model.latched.get(name, np.full(self.model.channels, UNKNOWN))

    async def next_latch(self, register: str | None = None) -> Ints:
        """The values that the register next takes."""
        name = self._register(register)
        await self._next(Latch, lambda latch: latch.register == name, f"no {name} data was latched")
        return self.latched(name)

    async def next_cycle(self) -> Cycle:
        """The next PWM cycle or showing of a row to end."""
        return await self._next(Cycle, lambda _: True, "no cycle ended")

    async def next_frame(self) -> Frame:
        """The next values to be latched, once they have been shown for a whole cycle."""
        asked_ps = now_ps()

        def is_new(frame: Frame) -> bool:
            return frame.latched_ps >= asked_ps

        return await self._next(Frame, is_new, "no frame was latched and shown")

    async def shows(self, values: ArrayLike) -> Frame:
        """Waits for a whole cycle of exactly these values, and says what differs if none comes."""
        wanted = np.ravel(values)
        if len(wanted) != self.model.channels:
            raise ValueError(f"{len(wanted)} values were given, but the chips have {self.model.channels} channels")

        def gives_them(frame: Frame) -> bool:
            # A cycle that ends early, or has no clock, does not give the light that was latched.
            return np.array_equal(frame.values, wanted) and bool((frame.cycle.steps >= wanted).all())

        try:
            return await self._next(Frame, gives_them, "the values were not shown for a whole cycle")
        except ChipError as error:
            for channel in np.flatnonzero(self.latched() != wanted)[:1]:
                holds = self.latched()[channel]
                detail = f"channel {channel} holds {'an unknown value' if holds < 0 else holds}, not {wanted[channel]}"
                raise ChipError(f"{error}: {detail}") from None
            raise

    async def set_open(self, channel: int, is_open: bool = True) -> None:
        await self._loop.inject(partial(self.model.set_open, channel, is_open))

    async def set_temperature(self, chip: int, celsius: float) -> None:
        await self._loop.inject(partial(self.model.set_temperature, chip, celsius))

    async def set_cut(self, chip: int, stuck_at: int | None = 0) -> None:
        """Breaks the wire from a chip's data output; None mends it."""
        await self._loop.inject(partial(self.model.set_cut, chip, stuck_at))

    async def finish(self) -> None:
        """Checks what is left and detaches the chips. The end of the test does the same."""
        await self._loop.finish()
        self._let_go()
        self._conclude()

    def _register(self, register: str | None) -> str:
        if register not in (None, *self.model.registers):
            raise ValueError(
                f"{self.model.name} has no register {register!r}; it has {', '.join(self.model.registers)}"
            )
        return register or self._picture_register

    async def _next(self, kind: type[T], accept: Callable[[T], bool], otherwise: str) -> T:
        found: list[T] = []
        arrived = Event()

        def watch(result: object) -> None:
            if isinstance(result, kind) and accept(result):
                found.append(result)
                arrived.set()

        self._watchers.append(watch)
        try:
            for _ in range(_LOOKS):
                await First(arrived.wait(), Timer(ceil(self._timeout_ms * MS / _LOOKS), "ps", round_mode="ceil"))
                if not found:
                    # A cycle is over only once its light has died away, and a design at rest does not wake the model.
                    await self._loop.sync()
                if found:
                    return found[0]
        finally:
            self._watchers.remove(watch)
        raise ChipError(f"{otherwise} within {self._timeout_ms:g} ms")

    def _on_batch(self, _: Trace, update: Update) -> None:
        self._note_latches(update)
        self._judge()
        lanes = [latch for latch in update.latches if latch.register == self._picture_register]
        for first in range(0, len(lanes), self.model.lanes):
            values = np.concatenate([latch.values for latch in lanes[first : first + self.model.lanes]])
            self._pictures.append((lanes[first].time_ps, values))
        results: list[Latch | Cycle | Frame] = [*update.latches, *update.cycles]
        for cycle in update.cycles:
            while len(self._pictures) > 1 and self._pictures[1][0] <= cycle.start_ps:
                del self._pictures[0]
            during = [values for time, values in self._pictures if time < cycle.end_ps]
            if cycle.complete and during and self._pictures[0][0] <= cycle.start_ps:
                latched_ps, values = self._pictures[0]
                if all(np.array_equal(values, other) for other in during):
                    results.append(Frame(values, latched_ps, cycle))
        for result in results:
            for watch in self._watchers:
                watch(result)

    def _note_latches(self, update: Update) -> None:
        # A register can also hold a known value by default, which says nothing of the design.
        self._anything_latched |= any(latch.values.max() >= 0 for latch in update.latches)

    def _judge(self) -> None:
        for finding in self.findings:
            if finding.severity in self._fatal and finding.name not in self._allow:
                self._over = True
                raise ChipError(_explain(finding))
            if (finding.name, finding.severity) not in self._logged:
                self._logged.add((finding.name, finding.severity))
                _log.log(logging.INFO if finding.severity is Severity.NOTE else logging.WARNING, "%s", finding)

    def _let_go(self) -> None:
        for output in self._tap.outputs.values():
            if isinstance(output, Driver):
                output.detach()

    def _conclude(self) -> None:
        self._over = True
        if self._fatal and not self._anything_latched:
            raise ChipError("the chips never latched a known value, so nothing was verified")

    def _check_the_rest(self) -> None:
        self._let_go()
        if not self._over:
            self._note_latches(self.model.run(self._tap.take(max(now_ps() + 1, self.model.now_ps))))
            self._judge()
            self._conclude()


def _explain(finding: Finding) -> str:
    return f"{finding}\n  likely symptom: {finding.rule.symptom}\n  cure: {finding.rule.cure}"
