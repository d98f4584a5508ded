"""The input shift registers: 192 bits a chip for grayscale, 96 for dot correction, and the frames counted in them."""

from __future__ import annotations

from collections.abc import Mapping

from ..chip import CHANNELS
from ..findings import Findings
from ..shift import ShiftChain
from ..trace import UNKNOWN, Ints
from . import rules
from .datasheet import DC_BITS, GS_BITS
from .status import Status

REGISTERS = {"gs": GS_BITS, "dc": DC_BITS}
REGISTER_NAMES = {"gs": "grayscale", "dc": "dot-correction"}
_SHARED = CHANNELS * DC_BITS


class SerialPort:
    """`register` is the one that XLAT would write. In any other mode the contents are unknown and clocks do nothing."""

    def __init__(self, lanes: int, chain: int, cuts: Mapping[int, int], findings: Findings, *, exact: bool) -> None:
        self._chains = {name: ShiftChain(lanes, chain, CHANNELS * bits, cuts) for name, bits in REGISTERS.items()}
        self._chain = self._chains["gs"]
        self._chips = chain
        self._findings = findings
        self._exact = exact  # False while some of the frame's clocks may not have been seen
        self._clocks = 0  # of this frame, in this mode
        self._began_with_status = False
        self.register: str | None = None
        self.clocked = False
        """Whether SCLK has risen since the last latch."""
        self.status_due = False

    @property
    def full(self) -> bool:
        return self._clocks >= self._chain.length

    def upcoming(self) -> Ints:
        return self._chain.upcoming()

    def words(self) -> Ints:
        return self._chain.words(REGISTERS[self.register or "gs"])

    def select(self, register: str | None) -> None:
        # Dot-correction clocks fill the stages that a grayscale frame enters by, so they can begin one.
        self._clocks = min(self._clocks, _SHARED) if self.register == "dc" else 0
        kept = self._chain.by_chip[:, :_SHARED].copy()
        self.register, self._chain = register, self._chains[register or "gs"]
        self.spoil()
        if register:
            self._chain.by_chip[:, :_SHARED] = kept

    def spoil(self) -> None:
        self._chain.stages[:] = UNKNOWN
        self.status_due = self._began_with_status = False

    def lose_count(self) -> None:
        self.spoil()
        self._exact = False

    def shift(self, data: Ints) -> Ints:
        """Takes `data[lane, clock]` and returns SOUT after each clock."""
        self._clocks += data.shape[1]
        self.clocked = True
        return self._chain.shift(data)

    def load(self, status: Status, data: Ints) -> Ints:
        """The first clock after a grayscale latch."""
        self._clocks, self.status_due, self._began_with_status = 0, False, True
        self.shift(data)
        self._chain.by_chip[:, 1:] = status.stages()[:, 1:]
        return self.upcoming()[:, :1]

    def end_frame(self, time_ps: int) -> None:
        """XLAT rose: judges the number of clocks before it."""
        clocks, length = self._clocks, self._chain.length
        if self.register and self.clocked:
            holds = f"{self._chips} chips hold" if self._chips > 1 else "one chip holds"
            message = f"XLAT rose after {clocks} {REGISTER_NAMES[self.register]} clocks, and {holds} {length} bits"
            if clocks < length and self._exact:
                self._findings.add(rules.SHORT_FRAME, time_ps, message)
            elif clocks >= length + length // self._chips:
                self._findings.add(rules.LONG_FRAME, time_ps, message)
            elif clocks == length and self._began_with_status:
                message = f"{clocks} clocks between grayscale latches leave none to load status"
                self._findings.add(rules.MISSING_STATUS_CLOCK, time_ps, message)
        self._clocks, self._exact = 0, True
        self.clocked = self.status_due = self._began_with_status = False
