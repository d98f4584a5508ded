"""The host side that all controllers share, by docs/host-port.md."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .design import Port

SHOWN_LATE_CLOCKS = 4
LEAST_DATA_BITS = 12
"""Of `wr_data`. It is wider only for a chip with wider values."""


def host_ports(data_bits: int, channels_per_chip: int) -> tuple[Port, ...]:
    inputs = {"wr_en": 1, "wr_sel": 2, "wr_addr": 16, "wr_data": data_bits, "commit": 1}
    inputs |= {"cmd_valid": 1, "cmd": 3, "status_chip": 10}
    return (
        Port("rst", initial=1),
        *(Port(name, width) for name, width in inputs.items()),
        *(Port(name, is_output=True) for name in ("ready", "shown", "cmd_ready", "status_hot", "status_broken")),
        *(Port(name, channels_per_chip, is_output=True) for name in ("status_open", "status_tested")),
        *(Port(name, is_output=True) for name in ("fault_open", "fault_hot", "fault_chain")),
    )


HOST_PORTS = host_ports(LEAST_DATA_BITS, 16)
"""For their names. `Controller.host_ports` has the widths for a chip."""


class Select(IntEnum):
    GRAYSCALE = 0
    DOT_CORRECTION = 1
    BRIGHTNESS = 2
    DIVIDER = 3


class Command(IntEnum):
    READ_STATUS = 1
    PROGRAM_EEPROM = 2
    RECOVER = 3
    SELF_TEST = 4
    READ_ROW_STATUS = 5
    """Of the row whose number is on `status_chip` as the command is taken."""


@dataclass(frozen=True)
class Plane:
    """What one `wr_sel` addresses."""

    size: int
    bits: int
    initial: int
    table: tuple[int, ...] = ()
    """Gamma: the value stored for each value written."""

    @property
    def top(self) -> int:
        """The largest value that the host can write."""
        return (1 << self.bits) - 1
