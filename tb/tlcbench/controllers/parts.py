"""Resistors and capacitors around a chip, and the values that can be bought."""

from __future__ import annotations

from dataclasses import dataclass

# IEC 60063. E96 follows its formula; E24 keeps older values.
SERIES = {
    "E24": [100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300,
            330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820, 910],
    "E96": [round(100 * 10 ** (step / 96)) for step in range(96)],
}  # fmt: skip


@dataclass(frozen=True)
class Part:
    """One whose value follows from the controller's parameters."""

    name: str
    value: float
    """0 if the pin may be left open."""
    unit: str
    note: str


def e12_at_least(value: float) -> int:
    """From 10 up."""
    values: list[int] = [each * 10**decade // 10 for decade in range(12) for each in SERIES["E24"][::2]]
    return next(each for each in values if each >= value)
