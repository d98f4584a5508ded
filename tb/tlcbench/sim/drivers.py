"""Puts a chip's outputs on a user's design, without fighting the design or another chain."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import cocotb
from cocotb.handle import Force, Release
from cocotb.triggers import ReadWrite
from cocotb.types import LogicArray

from ..pin_spec import Bits
from .bundle import invert, select
from .signals import OnChange, bits_of, path_of, watch
from .vpi import Direction, direction, is_resolved_net, runs_on

_log = logging.getLogger("cocotb.tlcbench")
_FOREIGN_CHANGES_ALLOWED = 1
"""A test may give its inputs a first value after `attach`."""


class _Net:
    """One signal of the design, and what the chains want on its bits. It outlives a test, as its value does."""

    def __init__(self, handle: Any) -> None:
        self.handle, self.path, self._width = handle, path_of(handle), len(handle)
        self.wanted: dict[int, dict[object, str]] = {}
        """By bit, and by whoever drives it."""
        self._is_port = direction(self.path) in (Direction.INPUT, Direction.INOUT)
        self._at_rest: str | None = None
        self._touched = False

    @property
    def at_rest(self) -> str:
        """Its value before any chip drove it. First asked for after time 0, when the design has settled."""
        if self._at_rest is None:
            self._at_rest = bits_of(self.handle)
        return self._at_rest

    @property
    def has_driver(self) -> bool:
        return not self._is_port and is_resolved_net(self.path) and set(self.at_rest) != {"Z"}

    def _levels(self) -> dict[int, str]:
        """Low wins, as on a line that several chips pull."""
        return {bit: min(own.values(), key="0X1".find) for bit, own in self.wanted.items() if own}

    def write(self) -> None:
        self._at_rest = self.at_rest
        if len(levels := self._levels()) == self._width:
            self._put("".join(levels[bit] for bit in reversed(range(self._width))))
        else:
            cocotb.start_soon(self._write_some_bits())

    async def _write_some_bits(self) -> None:
        # The other bits are read as late as they can be, so as not to undo a change to them.
        await ReadWrite()
        levels, now = self._levels(), bits_of(self.handle)
        self._put("".join(levels.get(bit, level) for bit, level in enumerate(reversed(now)))[::-1])

    def _put(self, bits: str) -> None:
        self.handle.value = int(bits, 2) if set(bits) <= {"0", "1"} else LogicArray(bits)

    def pull(self, pin: str) -> None:
        """Where the design has no pull-up, the board's is played: the line is high while no chip pulls it."""
        level = self._levels().get(0, "1")
        if len(self.handle) > 1 or not self._is_pulled_up():
            self.write()
        elif runs_on("verilator"):
            if level == "0":
                raise ValueError(
                    f"attach cannot pull {self.path} low, as Verilator turns a net that is only pulled up into a "
                    f'constant; make it an input port, run on Icarus, or give pins={{"{pin}": None}}'
                )
        elif level != "1" or self._touched:
            if runs_on("ghdl"):
                self.handle.value = "H" if level == "1" else level
            else:
                self.handle.value = Release() if level == "1" else Force(LogicArray(level))
            self._touched = level != "1"

    def _is_pulled_up(self) -> bool:
        if runs_on("ghdl"):
            return self.at_rest == "H"
        if runs_on("verilator"):
            return not self._is_port and self.at_rest == "1"
        return self.has_driver


_nets: dict[Any, _Net] = {}


class Driver:
    """One output pin. A tap sets its `value`. `guessed`: nobody asked for this signal, it only has the pin's name."""

    def __init__(self, pin: str, parts: Sequence[Bits[Any]], *, open_drain: bool, guessed: bool) -> None:
        self._pin, self._parts, self._guessed = pin, parts, guessed
        self._pulls = open_drain and not any(part.inverted for part in parts)
        for part in parts:
            if part.signal not in _nets:
                _nets[part.signal] = _Net(part.signal)
        self._nets = [_nets[part.signal] for part in parts]
        self._given = [""] * len(parts)
        self._foreign_changes = 0
        self._started = self._stopped = False

    def __len__(self) -> int:
        return sum(part.width for part in self._parts)

    @property
    def value(self) -> Any:
        return "".join(select(part, bits_of(part.signal)) for part in reversed(self._parts))

    @value.setter
    def value(self, value: Any) -> None:
        if not self._started:
            self._start()
        if self._stopped:
            return
        text = f"{value:0{len(self)}b}" if isinstance(value, int) else str(value)
        for at, (part, net) in enumerate(zip(self._parts, self._nets, strict=True)):
            text, own = text[: -part.width], text[-part.width :]
            self._given[at] = own
            for bit, level in enumerate(reversed(invert(own) if part.inverted else own)):
                net.wanted.setdefault(part.low + bit, {})[self] = level
        for net in dict.fromkeys(self._nets):
            if self._pulls:
                net.pull(self._pin)
            else:
                net.write()

    def detach(self) -> None:
        """Lets go of a line that it was pulling."""
        self._stopped = True
        for net in self._nets:
            # A test may end where nothing can be written. The next chain's first value then frees the line.
            if self._pulls and len(net.handle) == 1 and net.wanted.get(0, {}).get(self, "1") != "1":
                net.wanted[0][self] = "1"
                with suppress(RuntimeError, ValueError):
                    net.pull(self._pin)
            for own in net.wanted.values():
                own.pop(self, None)

    def _start(self) -> None:
        self._started = True
        if self._pulls:
            return
        if self._guessed and any(net.has_driver for net in self._nets):
            self._give_way()
        for at, part in enumerate(self._parts):
            watch(part.signal, self._guard(at), quiet=True)

    def _guard(self, at: int) -> OnChange:
        """Not every simulator tells who drives a signal, but a value that the chip never gave does."""
        last = None

        def changed(_: int, bits: str) -> None:
            nonlocal last
            before, last = last, select(self._parts[at], bits.upper())
            if last not in (before or last, self._given[at]) and "X" not in self._given[at]:
                self._foreign_changes += 1
                if self._foreign_changes > _FOREIGN_CHANGES_ALLOWED and not self._stopped:
                    self._give_way()

        return changed

    def _give_way(self) -> None:
        self.detach()
        labels = ", ".join(part.label for part in self._parts)
        _log.warning("%s is not connected, as the design drives %s itself", self._pin.upper(), labels)
