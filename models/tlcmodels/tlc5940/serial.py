"""The input shift registers: 192 bits a chip for grayscale, and 96 for dot correction."""

from __future__ import annotations

from collections.abc import Mapping

from ..shift import ShiftChain
from ..trace import UNKNOWN, Ints
from .datasheet import CHANNELS
from .frames import REGISTERS, SHARED_STAGES, Frames
from .status import Status


class SerialPort:
    """In a mode that selects no register, the contents are unknown and clocks do nothing."""

    def __init__(self, lanes: int, chain: int, cuts: Mapping[int, int], frames: Frames, *, loses_bit: bool) -> None:
        self._chains = {name: ShiftChain(lanes, chain, CHANNELS * bits, cuts) for name, bits in REGISTERS.items()}
        self._chain = self._chains["gs"]
        self._frames = frames
        self._loses_bit = loses_bit
        self._drops_next = False
        self.status_due = False

    @property
    def register(self) -> str | None:
        return self._frames.register

    @property
    def full(self) -> bool:
        return self._frames.clocks >= self._chain.length

    def upcoming(self) -> Ints:
        return self._chain.upcoming()

    def words(self) -> Ints:
        return self._chain.words(REGISTERS[self.register or "gs"])

    def select(self, register: str | None) -> None:
        self._drops_next = self._loses_bit and register == "dc"
        self._frames.select(register)
        kept = self._chain.by_chip[:, :SHARED_STAGES].copy()
        self._chain = self._chains[register or "gs"]
        self.spoil()
        if register:
            self._chain.by_chip[:, :SHARED_STAGES] = kept

    def spoil(self) -> None:
        self._chain.stages[:] = UNKNOWN
        self.status_due = self._frames.began_with_status = False

    def lose_count(self) -> None:
        self.spoil()
        self._frames.exact = False

    def shift(self, data: Ints) -> Ints:
        """Takes `data[lane, clock]` and returns SOUT after each clock."""
        self._frames.count(data.shape[1], first_is_one=bool((data[:, 0] == 1).any()))
        if self._drops_next:
            data, self._drops_next = data.copy(), False
            data[:, 0] = 0
        return self._chain.shift(data)

    def load(self, status: Status, data: Ints) -> Ints:
        """The first clock after a grayscale latch."""
        self._frames.clocks, self._frames.began_with_status, self.status_due = 0, True, False
        self.shift(data)
        self._chain.by_chip[:, 1:] = status.stages()[:, 1:]
        return self.upcoming()[:, :1]
