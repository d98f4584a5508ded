"""The closed loop: pin activity goes to the model in batches, and its outputs go back to the design."""

from __future__ import annotations

from collections.abc import Callable

import cocotb
import numpy as np
from cocotb.task import Task
from cocotb.triggers import Event

from tlcmodels import ChipModel
from tlcmodels.pins import PinWindow
from tlcmodels.results import Forecast, Update
from tlcmodels.trace import NO_CHANGES, Trace, all_x, format_value
from tlcmodels.units import NEVER

from .clock import now_ps, sleep_until
from .tap import Tap

Listener = Callable[[Trace, Update], None]


class ClosedLoop:
    """With `audit`, it is an error of the bench if the design did not get exactly the outputs that the model gave."""

    def __init__(self, model: ChipModel, tap: Tap, *, audit: bool = False) -> None:
        self.model = model
        self.listeners: list[Listener] = []
        self._tap = tap
        self._audited = {pin: (all_x(model.pins[pin].width),) * 2 for pin in tap.outputs} if audit else {}
        self._faults: list[Callable[[], None]] = []
        self._fed = Event()
        self._finished = False
        self._scheduled: Task[None] | None = None
        self._running = cocotb.start_soon(self._run())

    async def sync(self) -> None:
        """Brings the model up to the present. It takes a step or two of simulation time."""
        wanted = now_ps()
        while self.model.now_ps <= wanted and not (self._finished or self._running.done()):
            self._tap.request()
            await self._fed.wait()

    async def inject(self, fault: Callable[[], None]) -> None:
        """Calls `fault`, which changes the model, at the present time. What it raises is raised here."""
        raised: list[Exception] = []

        def guarded() -> None:
            try:
                fault()
            except Exception as error:
                raised.append(error)

        self._faults.append(guarded)
        await self.sync()
        await self.sync()
        if raised:
            raise raised[0]

    def finish(self) -> None:
        """Ends the trace. A tap that cannot tell its last changes without waiting needs a `sync` first."""
        if self._finished:
            return
        self._finished = True
        for task in filter(None, (self._running, self._scheduled)):
            task.cancel()
        # Whoever waits in `sync` would wait for ever.
        self._fed.set()
        if rest := self._tap.take(max(now_ps() + 1, self.model.now_ps)):
            self._tell(rest, self._feed(rest))
        self._tell(Trace({}, self.model.now_ps), self.model.finish())

    def _feed(self, trace: Trace) -> Update:
        inputs = {name: wave for name, wave in trace.waves.items() if name in self.model.inputs}
        return self.model.feed(Trace(inputs, trace.end_ps))

    async def _run(self) -> None:
        first = True
        while True:
            trace = await self._tap.next_batch()
            update = self._feed(trace)
            if first:
                for pin in self._tap.outputs:
                    self._tap.drive(pin, self.model.level(pin))
                first = False
            self._tell(trace, update)
            self._audit(trace, update)
            while self._faults:
                self._faults.pop(0)()
            self._play(self.model.forecast())
            fed, self._fed = self._fed, Event()
            fed.set()

    def _tell(self, trace: Trace, update: Update) -> None:
        for listener in self.listeners:
            listener(trace, update)

    def _play(self, forecast: Forecast) -> None:
        changes: list[tuple[int, str, int]] = []
        for pin in self._tap.outputs:
            self._tap.play(pin, forecast.clocked.get(pin))
            wave = forecast.scheduled.get(pin, NO_CHANGES)
            changes += [
                (time, pin, value) for time, value in zip(wave.times.tolist(), wave.values.tolist(), strict=True)
            ]
        if forecast.until_ps < NEVER:
            # A tap takes up to 2 ps to answer.
            changes.append((forecast.until_ps - 2, "", 0))
        if self._scheduled:
            self._scheduled.cancel()
        changes.sort(key=lambda change: change[0])
        self._scheduled = cocotb.start_soon(self._follow(changes)) if changes else None

    async def _follow(self, changes: list[tuple[int, str, int]]) -> None:
        for time, pin, value in changes:
            await sleep_until(time)
            if pin:
                self._tap.drive(pin, value)
            else:
                self._tap.request()

    def _audit(self, trace: Trace, update: Update) -> None:
        for pin, (was_played, was_meant) in self._audited.items():
            if pin not in trace.waves and pin not in update.outputs:
                continue
            played = PinWindow(was_played, trace.waves.get(pin, NO_CHANGES))
            meant = PinWindow(was_meant, update.outputs.get(pin, NO_CHANGES))
            self._audited[pin] = played.after, meant.after
            times = np.concatenate((played.times, meant.times))
            got, wanted = played.at(times), meant.at(times)
            # Unknown bits may be anything, and nothing can be played at time 0.
            wrong = ((got ^ wanted | got >> 32) & ~(wanted >> 32) & 0xFFFFFFFF != 0) & (times > 0)
            if wrong.any():
                at = np.flatnonzero(wrong)[times[wrong].argmin()]
                width = self.model.pins[pin].width
                raise RuntimeError(
                    f"at {times[at]} ps the design got {pin.upper()} = {format_value(int(got[at]), width)}, but the "
                    f"model gave {format_value(int(wanted[at]), width)}: its forecast was wrong or late"
                )
