"""Finds the titles, the time column and the first samples of an analyser's or an oscilloscope's CSV."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, dropwhile, islice, zip_longest

from ...errors import InputError
from ...tables import Row
from .csv_cells import (
    POWERS,
    base_by_prefix,
    has_volts_unit,
    is_missing,
    plain_micro,
    read_level,
    read_number,
    read_time,
)
from .source import MAX_RATE_HZ, parse_rate

SAMPLES = Fraction(0)
"""The unit of a column that counts samples."""
_MAX_TITLE_ROWS = 100
_OPENING_ROWS, _OPENING_CELLS = 2000, 50_000
_TIME_TITLE = re.compile(
    r"t|time(?:stamp)?s?|(?:t|time(?:stamp)?s?)[ _]*[\[( _/] ?(?P<short>[munp]?)s(?:ec|econds?)?[\])]?"
    r"|(?P<long>milli|micro|nano|pico|)seconds|(?P<samples>samples?(?: in buffer| number| index)?)"
)
_TIME_UNIT = re.compile(
    r"[\[(]?(?:in )?(?:(?P<short>[munp]?)s|(?P<long>milli|micro|nano|pico|)sec(?:onds?)?|(?P<samples>sequence))[\])]?"
)
_IN_TIME_UNITS = re.compile(r"(?:.*[\[(]|(?:.* )?in )(?P<short>[munp]?)s[\])]?")
_VOLTS = re.compile(r"[\[(]?(m?v(?: dc)?|volts?|voltage|value)[\])]?", re.IGNORECASE)
_INTERVAL = re.compile(r"(?:\btinc|(?:sample|time) interval|\bxinc\w*) *[=:,]+ *(?:ch\d:)?([^,]+)", re.IGNORECASE)
_SIGNALTAP_TIME = re.compile("time unit:", re.IGNORECASE)
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d:\d\d")
_NO_CHANNEL = re.compile(r"(t0|tinc) *=.*", re.IGNORECASE)
_DECODED = {"start_time", "packet id", "analyzer name", "decoded protocol result"}
_SIDE_ROWS = 20
_SIDE_NOTES, _SIDE_BY_SIDE = 3, 6
"""Some oscilloscopes write their settings in the first three columns, and each further channel six columns on."""


@dataclass
class Layout:
    titles: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    """The row under the titles, if it gives each column's unit or radix."""
    time_column: int | None = None
    unit_s: Fraction | None = None
    """None where the file does not say."""
    rate_hz: Fraction | None = None
    interval_hz: Fraction | None = None
    """The rate that a stated interval between samples gives."""
    threshold: float | None = None
    signaltap: bool = False
    repeated: set[int] = field(default_factory=set)
    """Columns that only gather the bits of other columns."""
    opening: list[Row] = field(default_factory=list)
    """The first rows of samples, each with a cell for every title."""

    def cells(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.opening]


def find_layout(rows: Iterator[Row], name: str, otherwise: str) -> Layout:
    """`otherwise` is the message for a file that has no samples."""
    rows = _without_side_notes(rows)
    layout, channels, labels, interval = Layout(), list[str](), list[str](), None
    groups: dict[str, list[str]] = {}
    for row in islice(rows, _MAX_TITLE_ROWS):
        # A spreadsheet splits sigrok's comments into cells, and may take the semicolon for a separator.
        text = " ".join(", ".join(filter(None, row.cells)).split())
        key = row.cells[0].lower() if row.cells else ""
        if len(row.cells) > 1 and any(map(_SIGNALTAP_TIME.match, row.cells)):
            return _signaltap_layout(row, groups, rows, name)
        if key.endswith(" =") and len(row.cells) > 2:
            groups[row.cells[0].removesuffix(" =")] = row.cells[1:]
        if found := _INTERVAL.search(text):
            interval = found[1].strip()
        if stated := re.match(r"(?:META |[;# ]*)sample ?rate *: *(.*)", text, re.IGNORECASE):
            layout.rate_hz = parse_rate(re.sub(r"(?i)(?<=hz),.*", "", stated[1]).replace(", ", "."))
        elif stated := re.fullmatch(r"[;# ]*threshold[a-z ]*[:,=] *([-+\d.e]+) ?v?", text, re.IGNORECASE):
            layout.threshold = None if (volts := read_number(stated[1])) is None else float(volts)
        elif listed := re.match(r"[;# ]*channels \(\d+/\d+\) *: *(.*)", text, re.IGNORECASE):
            channels = [channel.strip() for channel in listed[1].split(",")]
        elif _DECODED & {cell.lower() for cell in row.cells}:
            raise InputError(f"{name} is a table of decoded data and holds no waveform; export the raw data as CSV")
        elif key in ("label", "labels"):
            labels = row.cells
        elif any(cell.lower().startswith("radix - ") for cell in row.cells):
            layout.units = [cell.lower().removeprefix("radix - ") for cell in row.cells]
        elif _gives_units(row, layout.titles, name):
            layout.units = row.cells
            # Rigol gives its time base in two columns that hold nothing else.
            under = {title.lower(): cell for title, cell in zip(layout.titles, row.cells, strict=False)}
            interval = under.get("increment", interval)
        elif _is_first_samples(row.cells, layout, channels):
            if not _settle(layout, channels, labels, row, name):
                continue
            _read_opening(layout, chain([row], rows), name)
            layout.interval_hz = _rate(interval) if interval else None
            if layout.time_column is None or layout.unit_s == SAMPLES:
                layout.rate_hz = layout.rate_hz or layout.interval_hz
            return layout
        elif text.startswith(";") or not text:
            continue
        elif _replaces_titles(row.cells, layout):
            layout.titles, layout.units = _titles_in(row.cells), []
    raise InputError(f"{name} holds no samples" if channels or layout.units or _has_time(layout.titles) else otherwise)


def _titles_in(cells: list[str]) -> list[str]:
    """Rigol's X is the time, unless an increment says that it counts samples. A logic channel may be called X too."""
    folded = [cell.lower() for cell in cells]
    x_is_time = any(cell.endswith("(v)") for cell in folded) and "increment" not in folded and not _has_time(cells)
    return ["Time" if x_is_time and cell in ("X", "x") else cell for cell in cells if not _NO_CHANNEL.fullmatch(cell)]


def _signaltap_layout(titles: Row, groups: dict[str, list[str]], rows: Iterator[Row], name: str) -> Layout:
    """`groups` has the members of each group of signals, and then its radix."""
    timed = next(at for at, title in enumerate(titles.cells) if _SIGNALTAP_TIME.match(title))
    unit = _TIME_UNIT.fullmatch(_folded(titles.cells[timed].partition(":")[2]))
    unit_s = _unit(unit.groupdict()) if unit else None
    layout = Layout(list(titles.cells), [""] * len(titles.cells), timed, unit_s, signaltap=True)
    for at, title in enumerate(titles.cells):
        if title in groups:
            *members, layout.units[at] = groups[title]
            vector = re.sub(r"\[(\d+)\.\.(\d+)\]$", r"[\1:\2]", title)
            layout.titles[at] = vector if vector != title else f"{title}[{len(members) - 1}:0]"
            if set(members) <= set(titles.cells):
                layout.repeated.add(at)
    _read_opening(
        layout, dropwhile(lambda row: any(map(is_missing, row.cells)) and _has_no_level(row, timed), rows), name
    )
    if len(layout.opening) < 2:
        raise InputError(f"{name} holds no samples")
    return layout


def _has_no_level(row: Row, time_column: int) -> bool:
    return not any(cell in ("0", "1") for at, cell in enumerate(row.cells) if at != time_column)


def _without_side_notes(rows: Iterator[Row]) -> Iterator[Row]:
    """Tektronix's TDS and Siglent's older oscilloscopes put their settings beside the first samples."""
    first = list(islice(rows, _SIDE_ROWS))
    top = next((at for at, row in enumerate(first) if _opens_side_notes(row.cells)), None)
    if top is None:
        yield from chain(first, rows)
        return
    first, cells = first[top:], first[top].cells
    starts = [at for at in range(0, len(cells), _SIDE_BY_SIDE) if cells[at] == cells[0]]
    if read_number(cells[_SIDE_NOTES]) is not None:
        sources = next((row.cells for row in first if row.cells[0].lower() == "source"), [])
        names = ["".join(sources[at + 1 : at + 2]) or f"CH{number}" for number, at in enumerate(starts, 1)]
        yield Row(0, [cell for name in names for cell in ("", "", "", "Time [s]", name, "")][:-1])
    notes = {at + offset for at in starts for offset in range(_SIDE_NOTES)}
    for line, cells in chain(first, rows):
        yield Row(line, ["" if at in notes else cell for at, cell in enumerate(cells)])


def _opens_side_notes(cells: list[str]) -> bool:
    if len(cells) < _SIDE_NOTES + 2 or cells[0].lower() != "record length" or cells[2].lower() not in ("", "points"):
        return False
    return cells[_SIDE_NOTES].lower() == "source" or read_number(cells[_SIDE_NOTES]) is not None


def _replaces_titles(cells: list[str], layout: Layout) -> bool:
    settled = bool(layout.units) or _has_time(layout.titles)
    return len(layout.titles) < 2 or (len(cells) > 1 and (_has_time(cells) or not settled))


def _gives_units(row: Row, titles: list[str], name: str) -> bool:
    """The row under the titles has a unit of time, and beside it volts or nothing."""
    if len(titles) < 2:
        return False
    volts = any(map(_VOLTS.fullmatch, row.cells))
    under_time = [cell for title, cell in zip(titles, row.cells, strict=False) if _time_title(title)]
    if any(_TIME_UNIT.fullmatch(_folded(cell)) for cell in (row.cells if volts else under_time)):
        return True
    if volts and under_time and under_time[0] and read_time(under_time[0]) is None and not _has_time(row.cells):
        raise InputError(f"{name}, line {row.line}: {under_time[0][:40]!r} is not a unit of time such as s or ms")
    return False


def _is_first_samples(cells: list[str], layout: Layout, channels: list[str]) -> bool:
    """Under known titles, half of the cells will do: the rest may be notes, or faults to be named later."""
    filled = [cell for cell in cells if cell]
    numbers = sum(map(_is_sample, filled))
    known = channels or layout.units or _has_time(layout.titles)
    enough = 2 * numbers >= len(filled) if known else numbers == len(cells)
    timed = bool(known and filled and read_time(filled[0]) is not None)
    return (
        (enough or timed)
        and cells != channels
        and bool(filled)
        and len(cells) >= min(2, len(channels or layout.titles) or 2)
    )


def _is_sample(cell: str) -> bool:
    return (
        read_level(cell) is not None
        or read_time(cell) is not None
        or bool(base_by_prefix(cell))
        or has_volts_unit(cell)
    )


def _settle(layout: Layout, channels: list[str], labels: list[str], first: Row, name: str) -> bool:
    """Names the columns. False if this row cannot be the first of the samples after all."""
    titles, width = layout.titles, len(first.cells)
    if channels and any(title == "logic" or _VOLTS.fullmatch(title) for title in titles):
        names = iter(channels)
        layout.units = titles
        titles = [next(names, title) if title == "logic" or _VOLTS.fullmatch(title) else title for title in titles]
    elif channels and len(titles) < width and width - len(channels) in (0, 1):
        titles = ["time"] * (width - len(channels)) + channels
    if len(titles) < width:
        if _has_time(titles) and len(titles) > 1:
            cause = f"{width} cells stand under {len(titles)} titles; is a comma also the decimal mark?"
            raise InputError(f"{name}, line {first.line}: {cause}")
        return False
    timed = _time_column(titles, layout.units)
    if not timed and titles[0] in ("X", "x") and not first.cells[0].isdecimal():
        timed = 0, None  # Rigol's, without any unit.
    if not timed and not any(read_level(cell) is not None or "." in cell for cell in first.cells):
        return False
    layout.time_column, layout.unit_s = timed or (None, None)
    layout.titles = [
        label if label and label.lower() not in ("label", "labels") and not _time_title(title) else title
        for title, label in zip_longest(titles, labels[: len(titles)], fillvalue="")
    ]
    layout.units = (layout.units + [""] * len(titles))[: len(titles)]
    return True


def _time_column(titles: list[str], units: list[str]) -> tuple[int, Fraction | None] | None:
    """And its unit. Times are preferred to the numbers of samples."""
    found = [(at, unit) for at, cell in enumerate(units) if (unit := _TIME_UNIT.fullmatch(_folded(cell)))][:1]
    found += [(at, title) for at, cell in enumerate(titles) if (title := _time_title(cell))]
    found += [(0, title) for cell in titles[:1] if (title := _IN_TIME_UNITS.fullmatch(_folded(cell)))]
    columns = [(at, _unit(match.groupdict())) for at, match in found if at < len(titles)]
    return min(columns, key=lambda column: column[1] == SAMPLES or titles[column[0]] == "T", default=None)


def _unit(groups: dict[str, str | None]) -> Fraction | None:
    prefix = groups.get("long") if groups["short"] is None else groups["short"]
    return SAMPLES if groups.get("samples") else None if prefix is None else Fraction(1, 1000 ** POWERS[prefix])


def _read_opening(layout: Layout, rows: Iterator[Row], name: str) -> None:
    titles = layout.titles
    for line, cells in islice(rows, max(2, min(_OPENING_ROWS, _OPENING_CELLS // len(titles)))):
        if not (layout.opening and is_aside(cells, titles)):
            layout.opening.append(Row(line, (cells + [""] * len(titles))[: len(titles)]))
    if layout.time_column is None:
        return
    for column, title in enumerate(titles):
        if title == titles[layout.time_column] and layout.cells(column) != layout.cells(layout.time_column):
            raise InputError(f"{name} gives each channel times of its own; export them with one time column")


def is_aside(cells: list[str], titles: list[str]) -> bool:
    """A comment or the titles again, among the samples."""
    return cells == titles or not any(cells) or cells[0].startswith((";", "# ", "```"))


def _rate(interval: str) -> Fraction | None:
    seconds = read_time(interval)
    rate = Fraction(f"{1 / seconds:.7g}") if seconds and seconds > 0 else 0
    return Fraction(rate) if 1 <= rate <= MAX_RATE_HZ else None


def _has_time(titles: list[str]) -> bool:
    """A header's "Time,12:30:00" is no row of titles."""
    return any(map(_time_title, titles)) and not any(map(_TIME_OF_DAY.match, titles))


def _time_title(title: str) -> re.Match[str] | None:
    return _TIME_TITLE.fullmatch(_folded(title))


def _folded(title: str) -> str:
    return " ".join(plain_micro(title).lower().split())
