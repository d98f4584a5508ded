"""Decides from a CSV's first rows what each column holds."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import pairwise

from .csv_cells import base_by_prefix, has_volts_unit, read_level, read_number, read_volts
from .csv_layout import Layout
from .signaltap import split_path
from .source import Signal

ILA_WINDOW = "sample in window"
_NO_DATA = ("", "start", "increment")
_RADIXES = {"hex": 16, "bin": 2, "binary": 2, "oct": 8, "octal": 8, "dec": 10, "unsigned": 10, "signed": 10}
_WITH_RADIX = re.compile(rf"(.*?) *[\[(]({'|'.join(_RADIXES)})[\])]", re.IGNORECASE)
_WITH_RANGE = re.compile(r"(.+?) *\[(\d{1,4}):(\d{1,4})\]")
_WITH_VOLTS = re.compile(r"(.+?)(?: *[\[(](m?)V(?:olts?)?[\])]| in (m?)V|(?<=CH\d)V)", re.IGNORECASE)
_ALL_CHANNELS = re.compile(r"data|value|port\w?|bus|channels|digital|d(\d\d?) ?- ?d(\d\d?)", re.IGNORECASE)
_PROBE = re.compile(r"(ch|c|a)\d+|channel \w+|.*analog.*", re.IGNORECASE)
_FEWEST_BITS = 16
"""A number may leave out its leading zeros, so the first rows do not show how many channels there are."""
FEWEST_SAMPLES = 16


class Kind(Enum):
    LOGIC = auto()
    NUMBER = auto()
    """Several channels, or a vector."""
    VOLTS = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Column:
    index: int
    kind: Kind
    signal: Signal
    base: int = 10
    volts_per_unit: float = 1.0


def find_columns(layout: Layout, *, evenly_sampled: bool, threshold_given: bool) -> list[Column]:
    """All that may be signals."""
    folded = [title.lower() for title in layout.titles]
    ila = ILA_WINDOW in folded
    hidden = {ILA_WINDOW, "trigger", "gap"} if ila else set()
    if layout.time_column is not None:
        hidden.add(folded[layout.time_column])
    shown = [
        at
        for at, title in enumerate(folded)
        if title not in hidden and at not in layout.repeated and (any(layout.cells(at)) or title not in _NO_DATA)
    ]
    cells = {at: layout.cells(at) for at in shown}
    data = [at for at in shown if not _counts(cells[at])]
    numbers = {at: column for at in data if (column := _number(layout, at, ila=ila, alone=len(data) == 1))}
    measured = [
        at
        for at in data
        if at not in numbers and layout.units[at] != "logic" and any(cells[at]) and _is_numeric(cells[at])
    ]
    toggling = [at for at in measured if set(cells[at]) == {"0", "1"}]
    analog = not (ila or layout.signaltap) and (
        threshold_given or any(_is_analog(layout, at, evenly_sampled, beside_logic=bool(toggling)) for at in measured)
    )

    columns = []
    for at in shown:
        title, net = layout.titles[at], str(at)
        if at in numbers:
            column = numbers[at]
        elif analog and at in measured and at not in toggling:
            found = _WITH_VOLTS.fullmatch(title)
            milli = "mv" in layout.units[at].lower() or bool(found and (found[2] or found[3]))
            milli = milli and not any(map(has_volts_unit, cells[at]))
            signal = Signal((), found[1] if found else title, net, title=title)
            column = Column(at, Kind.VOLTS, signal, volts_per_unit=0.001 if milli else 1.0)
        elif _is_logic(cells[at]):
            column = Column(at, Kind.LOGIC, Signal((), title, net))
        else:
            column = Column(at, Kind.OTHER, Signal((), title, net, 0))
        if ila:
            *scope, name = column.signal.name.split("/")
            column = replace(column, signal=replace(column.signal, scope=tuple(filter(None, scope)), name=name))
        elif layout.signaltap:
            instances, name = split_path(column.signal.name)
            column = replace(column, signal=replace(column.signal, scope=instances, name=name))
        columns.append(column)
    return columns


def _counts(cells: list[str]) -> bool:
    """It numbers the rows, or times them."""
    numbers = [number for cell in cells[:200] if (number := read_number(cell)) is not None]
    return len(numbers) == len(cells[:200]) > 3 and all(earlier < later for earlier, later in pairwise(numbers))


def _is_logic(cells: list[str]) -> bool:
    """A few cells that are no levels are faults, to be named when they are read."""
    odd = [cell for cell in cells if read_level(cell) is None]
    return len(odd) <= len(cells) // 10 or (len(set(odd)) < 3 and cells[0] not in odd)


def _is_numeric(cells: list[str]) -> bool:
    return sum(read_volts(cell) is None for cell in cells) <= len(cells) // 10


def _is_analog(layout: Layout, at: int, evenly_sampled: bool, *, beside_logic: bool) -> bool:
    cells, title = layout.cells(at), layout.titles[at]
    in_volts = "v" in layout.units[at].lower() or bool(_WITH_VOLTS.fullmatch(title)) or has_volts_unit(cells[0])
    if len(cells) < FEWEST_SAMPLES or (beside_logic and not (in_volts or _PROBE.fullmatch(title))):
        return False
    others = [volts for cell in cells if (volts := read_volts(cell)) not in (None, 0, 1)]
    if evenly_sampled:
        # A channel may rest at exactly 0 for as long as the first rows last.
        return in_volts or len(others) > 1 or not all(cell.isdecimal() for cell in cells)
    return sum(bool(volts and volts % 1 > 0) for volts in others) > 1


def _number(layout: Layout, at: int, *, ila: bool, alone: bool) -> Column | None:
    name, cells = layout.titles[at], {cell.replace(" ", "") for cell in layout.cells(at) if cell.strip("xX")}
    base, indices = _RADIXES.get(layout.units[at].lower()), None
    if found := _WITH_RADIX.fullmatch(name):
        name, base = found[1] or "Data", _RADIXES[found[2].lower()]
    if found := _WITH_RANGE.fullmatch(name):
        name, indices = found[1], (int(found[2]), int(found[3]))
    if not indices and (ila or not cells):
        return None
    odd = {cell for cell in cells if not re.fullmatch("(0x|-)?[0-9a-f]{1,1024}", cell, re.IGNORECASE)}
    if odd and (base is None or odd == cells):
        return None
    cells -= odd
    if base is None:
        prefixes = {base_by_prefix(cell) for cell in cells}
        named = _ALL_CHANNELS.fullmatch(name)
        several = any(read_level(cell) is None for cell in cells)
        if not (indices or None not in prefixes or (named and several) or (alone and len(cells) > 2)):
            return None
        if named and named[1]:
            indices = max(int(named[1]), int(named[2])), min(int(named[1]), int(named[2]))
        base = (None if len(prefixes) != 1 else prefixes.pop()) or _likely_base(cells, ila=ila)
    try:
        longest = max((int(cell, base).bit_length() for cell in cells), default=0)
    except ValueError:
        return None
    indices = indices or (max(_FEWEST_BITS, -(-longest // 8) * 8) - 1, 0)
    return Column(at, Kind.NUMBER, Signal((), name, str(at), abs(indices[0] - indices[1]) + 1, indices), base)


def _likely_base(cells: set[str], *, ila: bool) -> int:
    if len({len(cell) for cell in cells}) == 1 and all(len(cell) > 2 and not cell.strip("01") for cell in cells):
        return 2
    padded = any(len(cell) > 1 and cell.startswith("0") for cell in cells)
    return 16 if ila or padded or not all(cell.lstrip("-").isdecimal() for cell in cells) else 10
