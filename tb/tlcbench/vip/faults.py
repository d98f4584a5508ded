"""Faults of the board, as sequence items for a `ChipAgent`, and sequences of them."""

from __future__ import annotations

import random
from collections.abc import Iterable
from dataclasses import dataclass

from cocotb.triggers import Timer
from pyuvm import uvm_sequence, uvm_sequence_item

from tlcmodels import ChipModel
from tlcmodels.trace import Bools, Floats

_ROOM_C = 25.0


@dataclass(frozen=True, eq=False)
class Faults:
    """All that is injected, from `time_ps` on."""

    time_ps: int
    open_leds: Bools
    """[channel]: open in every row."""
    temperature_c: Floats
    cuts: dict[int, int]
    open_dots: Bools | None = None
    """[row, channel]."""


class Fault(uvm_sequence_item):  # type: ignore[misc]
    """A change to the chips. A subclass says which, in `apply`."""

    _errors: list[Exception] | None = None
    """A sequence that will raise the model's refusal itself collects it here."""

    def apply(self, model: ChipModel) -> None:
        raise NotImplementedError(f"{type(self).__name__} does not say what it does to the model")


class OpenLed(Fault):
    """Without `row`, the channel's LED in every row."""

    def __init__(self, name: str = "open_led", *, channel: int = 0, row: int | None = None, is_open: bool = True):
        super().__init__(name)
        self.channel, self.row, self.is_open = channel, row, is_open

    def apply(self, model: ChipModel) -> None:
        model.set_open(self.channel, self.is_open, row=self.row)


class Temperature(Fault):
    def __init__(self, name: str = "temperature", *, chip: int = 0, celsius: float = _ROOM_C) -> None:
        super().__init__(name)
        self.chip, self.celsius = chip, celsius

    def apply(self, model: ChipModel) -> None:
        model.set_temperature(self.chip, self.celsius)


class CutWire(Fault):
    """The wire from a chip's data output reads `stuck_at`. None mends it."""

    def __init__(self, name: str = "cut_wire", *, chip: int = 0, stuck_at: int | None = 0) -> None:
        super().__init__(name)
        self.chip, self.stuck_at = chip, stuck_at

    def apply(self, model: ChipModel) -> None:
        model.set_cut(self.chip, self.stuck_at)


class FaultSequence(uvm_sequence):  # type: ignore[misc]
    """Injects `faults` in order, at once. A subclass writes its own `body` with `inject`."""

    def __init__(self, name: str = "faults", *, faults: Iterable[Fault] = ()) -> None:
        super().__init__(name)
        self.faults = list(faults)

    async def body(self) -> None:
        for fault in self.faults:
            await self.inject(fault)

    async def inject(self, fault: Fault) -> None:
        """Returns once the fault is in effect, or raises what the model had against it."""
        if not isinstance(fault, Fault):
            raise TypeError(f"{fault!r} is no Fault")
        errors: list[Exception] = []
        fault._errors = errors
        await self.start_item(fault)
        await self.finish_item(fault)
        fault._errors = None
        if errors:
            raise errors[0]


class RandomFaults(FaultSequence):
    """`count` faults, one at a time: each lasts `hold_us`, and then the board is sound for as long.

    It draws on `random`, which cocotb seeds. Heat and cuts can spoil the picture, so `kinds` may leave them out.
    """

    def __init__(
        self,
        name: str = "random_faults",
        *,
        count: int = 4,
        hold_us: float = 1000,
        kinds: Iterable[type[Fault]] = (OpenLed, Temperature, CutWire),
    ) -> None:
        super().__init__(name)
        self.count, self.hold_us, self.kinds = count, hold_us, list(kinds)

    async def body(self) -> None:
        model = self.sequencer.get_parent().model
        for _ in range(self.count):
            for fault in self._fault_and_cure(random.choice(self.kinds), model):
                await self.inject(fault)
                await Timer(self.hold_us, "us", round_mode="ceil")

    @staticmethod
    def _fault_and_cure(kind: type[Fault], model: ChipModel) -> tuple[Fault, Fault]:
        fault, cure = kind.create("fault"), kind.create("cure")
        if issubclass(kind, OpenLed):
            fault.channel = cure.channel = random.randrange(model.channels)
            fault.row = cure.row = random.randrange(model.rows)
            cure.is_open = False
        elif issubclass(kind, Temperature):
            fault.chip = cure.chip = random.randrange(model.chips)
            fault.celsius = (model.hot_above_c or model.electrical.max_junction_c) + random.uniform(1, 20)
        elif issubclass(kind, CutWire):
            fault.chip = cure.chip = random.randrange(model.chips)
            fault.stuck_at, cure.stuck_at = random.randrange(2), None
        else:
            raise ValueError(f"RandomFaults draws an OpenLed, a Temperature or a CutWire, not a {kind.__name__}")
        return fault, cure
