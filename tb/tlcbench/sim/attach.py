"""A chain of chips on any cocotb design, in one line."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from tlcmodels import UNKNOWN, ChipModel, Cycle, Findings, Latch, Severity
from tlcmodels.display import Picture
from tlcmodels.trace import Ints

from ..coverage import Coverage
from ..coverage.sampler import Sampler
from ..coverage.stored import PathLike, folder_for, save_in
from .clock import now_ps
from .connect import connect, picture_geometry
from .ending import when_the_test_ends
from .expectations import Expectations
from .frames import Frame, gives
from .handles import HandleTap
from .judge import ChipError, Judge
from .monitor import Activity, Monitor
from .unshown import why_no_frame, why_no_picture, why_unlit
from .waves import Waves
from .wiring import Connection

__all__ = ["Chain", "ChipError", "Frame", "attach"]
T = TypeVar("T")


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
    planes: int = 1,
    waves: PathLike | None = None,
    coverage: PathLike | None = None,
    **model_options: Any,
) -> Chain:
    """Wires `chain` chips to the signals of `dut` named `prefix` + pin, or to those in `pins`. See docs/your-rtl.md.

    The test fails at the first finding as grave as `fail_on` whose rule is not in `allow`, and if nothing is ever
    latched. `timeout_ms` limits each wait, in simulated time. As the test ends, the waveform goes to the file `waves`
    and the datasheet's coverage into the folder `coverage`.
    """
    model, tap = connect(dut, chip, prefix, pins or {}, {"chain": chain, **model_options})
    return Chain(model, tap, fail_on, allow, timeout_ms, planes=planes, waves=waves, coverage=coverage)


class Chain:
    """What `attach` returns."""

    def __init__(
        self,
        model: ChipModel,
        tap: HandleTap,
        fail_on: Severity | str | None,
        allow: Collection[str],
        timeout_ms: float,
        *,
        planes: int = 1,
        waves: PathLike | None = None,
        coverage: PathLike | None = None,
    ) -> None:
        self.model = model
        self._timeout_ms = timeout_ms
        self._judge = Judge(model, fail_on, allow)
        self._geometry = picture_geometry(model, planes)
        self._waves = Waves(model, waves) if waves else None
        self._coverage_folder = folder_for(coverage)
        self._sampler = Sampler(model, tap.outputs.keys(), _test_name())
        self._expectations = Expectations(self._geometry)
        self._watchers: list[Callable[[object], None]] = []
        self._failed = self._closed = False
        self._monitor = self._expectations.monitor = Monitor(model, tap, self._geometry)
        self._monitor.listeners.append(self._on_activity)
        when_the_test_ends(self._close)

    @property
    def findings(self) -> Findings:
        return self.model.findings

    @property
    def coverage(self) -> Coverage:
        """What this chain has reached of the datasheet so far."""
        return self._sampler.coverage

    def latched(self, register: str | None = None) -> Ints:
        """A register's present values in channel order, by default the picture's; UNKNOWN (-1) where unknown."""
        name = self._register(register)
        return self.model.latched.get(name, np.full(self.model.channels, UNKNOWN))

    def expect(self, values: ArrayLike) -> None:
        """Queues a picture. The test fails if another is shown in its place, or if it is never shown."""
        if self._closed:
            raise RuntimeError("finish() has detached the chips, so the picture would not be checked")
        self._expectations.add(values)

    async def all_shown(self) -> None:
        """Waits until every expected picture has been shown."""
        await self._expectations.all_shown(self._timeout_ms)

    async def next_latch(self, register: str | None = None) -> Ints:
        """The values that the register next takes."""
        name = self._register(register)
        await self._next(Latch, lambda latch: latch.register == name, f"no {name} data was latched", lambda _: "")
        return self.latched(name)

    async def next_cycle(self) -> Cycle:
        """The next PWM cycle or showing of a row to end."""
        return await self._next(Cycle, lambda _: True, "no cycle ended", self._why_unlit)

    async def next_frame(self) -> Frame:
        """The next values to be latched, once they have been shown for a whole cycle. In a matrix that is one row."""
        asked_ps = now_ps()

        def why(seen: Mapping[type, Any]) -> str:
            return self._why_unlit(seen) if Latch in seen else "nothing was latched in that time"

        return await self._next(
            Frame, lambda frame: frame.latched_ps >= asked_ps, "no frame was latched and shown", why
        )

    async def next_picture(self) -> Picture:
        """The next whole scan to end, with `values` as [row, channel]."""
        return await self._next(Picture, lambda _: True, "no whole picture was shown", self._why_unlit)

    async def shows(self, values: ArrayLike) -> Any:
        """Waits until exactly these values are shown, and says why if they are not.

        The values of one row give the `Frame` of a whole cycle, and those of a whole matrix a `Picture`.
        """
        geometry, wanted = self._geometry, np.ravel(values)
        if len(wanted) == geometry.rows * geometry.channels and geometry.rows * geometry.planes > 1:
            picture = geometry.picture(wanted)

            def is_it(seen: Picture) -> bool:
                return np.array_equal(seen.values, picture) and not (picture.any() and seen.is_dark)

            why = partial(why_no_picture, self._monitor, picture)
            return await self._next(Picture, is_it, "the picture was not shown", lambda seen: why(seen.get(Picture)))
        if len(wanted) != geometry.channels:
            rows = f" in each of {geometry.rows} rows" if geometry.rows > 1 else ""
            raise ValueError(f"{len(wanted)} values were given, but the chips have {geometry.channels} channels{rows}")
        return await self._next(
            Frame,
            lambda frame: gives(frame, wanted),
            "the values were not shown for a whole cycle",
            lambda seen: why_no_frame(self.model, wanted, seen.get(Cycle)),
        )

    async def set_open(self, channel: int, is_open: bool = True, *, row: int | None = None) -> None:
        """Opens or mends one LED of a matrix, or without `row` all of a channel's."""
        await self._monitor.loop.inject(partial(self.model.set_open, channel, is_open, row=row))

    async def set_temperature(self, chip: int, celsius: float) -> None:
        await self._monitor.loop.inject(partial(self.model.set_temperature, chip, celsius))

    async def set_cut(self, chip: int, stuck_at: int | None = 0) -> None:
        """Breaks the wire from a chip's data output; None mends it."""
        await self._monitor.loop.inject(partial(self.model.set_cut, chip, stuck_at))

    async def finish(self) -> None:
        """Checks what is left and detaches the chips. The end of the test does the same."""
        await self._monitor.loop.sync()
        self._close()

    def _register(self, register: str | None) -> str:
        if register not in (None, *self.model.registers):
            raise ValueError(
                f"{self.model.name} has no register {register!r}; it has {', '.join(self.model.registers)}"
            )
        return register or next(iter(self.model.registers))

    def _why_unlit(self, seen: Mapping[type, Any]) -> str:
        return "" if Cycle in seen else why_unlit(self.model)

    async def _next(
        self, kind: type[T], accept: Callable[[T], bool], otherwise: str, why: Callable[[Mapping[type, Any]], str]
    ) -> T:
        """`why` is given the last result of each type that came during the wait."""
        found: list[T] = []
        seen: dict[type, object] = {}

        def watch(result: object) -> None:
            seen[type(result)] = result
            if isinstance(result, kind) and accept(result):
                found.append(result)

        self._watchers.append(watch)
        try:
            if not await self._monitor.until(lambda: found, self._timeout_ms) and kind is Picture:
                self._monitor.end_scan()
        finally:
            self._watchers.remove(watch)
        if found:
            return found[0]
        raise ChipError(": ".join(filter(None, (f"{otherwise} within {self._timeout_ms:g} ms", why(seen)))))

    def _on_activity(self, activity: Activity) -> None:
        update = activity.update
        if self._waves:
            self._waves.record(activity)
        self._sampler.sample(activity.trace, update)
        if self._failed:
            return
        # Only the first failure counts, and what follows it is still recorded.
        self._failed = True
        for latch in update.latches:
            self._judge.see_latch(latch)
        for finding in activity.findings:
            self._judge.see_finding(finding)
        for picture in activity.pictures:
            self._expectations.see(picture)
        self._failed = False
        pictures = (picture for picture in activity.pictures if picture.complete)
        for result in (*update.latches, *update.cycles, *activity.frames, *pictures):
            for watch in self._watchers:
                watch(result)

    def _close(self) -> None:
        if self._closed:
            return
        self._closed = True
        try:
            self._monitor.finish_now()
            if not self._failed:
                self._expectations.conclude(self.model.now_ps)
                self._judge.conclude()
                self._sampler.finish()
                if self._coverage_folder:
                    save_in(self._coverage_folder, self.coverage)
        finally:
            if self._waves:
                self._waves.write(self._monitor.mismatch)


def _test_name() -> str:
    """The coroutine at the root of the running task, which for most callers is the test."""
    name, frame = "", inspect.currentframe()
    while frame:
        is_cocotbs = frame.f_globals.get("__name__", "").startswith("cocotb.")
        if frame.f_code.co_flags & inspect.CO_COROUTINE and not is_cocotbs:
            name = frame.f_code.co_name
        frame = frame.f_back
    return name
