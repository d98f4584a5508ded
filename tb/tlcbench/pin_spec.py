"""How a user says what a pin is connected to, the same for `check --pin` and for `attach`."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Generic, TypeVar

from tlcmodels import ChipModel
from tlcmodels.pins import Pin

T = TypeVar("T")
NOT_CONNECTED = "none"
ROW = "row"
ROW_PORT = ("row_sclk", "row_sin", "row_latch")
"""The clock, data and latch of a shift register that holds the rows."""
_ROW_SELECTS = ("lines", "address", "shift")
_SELECTION = re.compile(r"(.+)\[(-?\d{1,9})(?::(-?\d{1,9}))?\]")


class NoSuchSignal(ValueError):
    """Its argument is the name that was typed."""


@dataclass(frozen=True)
class Bits(Generic[T]):
    """Neighbouring bits of a signal, counted from its rightmost."""

    signal: T
    label: str
    width: int
    indices: tuple[int, int] | None = None
    """The signal's declared [left:right]."""
    low: int = 0
    inverted: bool = False


def parse_connection(text: str, find: Callable[[str], Bits[T] | None]) -> list[Bits[T] | int]:
    """Signals, bits, slices or levels, from the lowest bit up and with commas between. ~ inverts, and @ marks a name.

    `find` gives the whole of a signal. It is asked first, since a name may itself hold any of these marks.
    """
    if whole := _named(text, find):
        return [whole]
    return [_item(item.strip(), find) for item in text.split(",")]


def _named(text: str, find: Callable[[str], Bits[T] | None]) -> Bits[T] | None:
    return None if text in ("0", "1") else find(text.removeprefix("@"))


def _item(text: str, find: Callable[[str], Bits[T] | None]) -> Bits[T] | int:
    if text in ("0", "1"):
        return int(text)
    if whole := _named(text, find):
        return whole
    if text.startswith(("~", "!")) and not text[1:].startswith(("~", "!")):
        plain = _item(text[1:], find)
        return 1 - plain if isinstance(plain, int) else replace(plain, inverted=True)
    selection = _SELECTION.fullmatch(text)
    if not selection or not (whole := _named(selection[1], find)):
        raise NoSuchSignal(text)
    left, right = whole.indices or (whole.width - 1, 0)
    ends = int(selection[2]), int(selection[3] or selection[2])
    if not all(min(left, right) <= end <= max(left, right) for end in ends):
        raise ValueError(f"there is no {text}: {whole.label} is [{left}:{right}]")
    low, high = sorted(abs(end - right) for end in ends)
    return replace(whole, label=text, low=low, width=high - low + 1)


def parse_level(text: str, pin: Pin) -> int | None:
    """The level that ties the pin, or None if the text is something else."""
    return int(text) if re.fullmatch("[0-9]{1,9}", text) and int(text) < 1 << pin.width else None


def pin_named(typed: str, pins: Mapping[str, Pin]) -> str | None:
    """A pin's own name, from that or an alias in any letter case."""
    spelled = typed.lower().strip()
    return spelled if spelled in pins else next((pin.name for pin in pins.values() if spelled in pin.aliases), None)


def row_pins(chip: type[ChipModel]) -> dict[str, Pin]:
    """The pins of every kind of outside row switch. A chip with commons of its own has none."""
    if not any(option.name == "row_select" for option in fields(chip)):
        return {}
    make: Callable[..., ChipModel] = chip
    own = chip().pins
    kinds = (make(rows=2, row_select=kind).pins for kind in reversed(_ROW_SELECTS))
    return {name: pin for pins in kinds for name, pin in pins.items() if name not in own}
