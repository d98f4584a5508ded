"""VCD files. They are read one piece of the body at a time, so memory does not grow with the file."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterator
from fractions import Fraction
from functools import partial
from math import ceil
from pathlib import Path
from typing import Any, TextIO

from tlcmodels import Wave
from tlcmodels.units import SECOND

from ...errors import InputError
from . import wellen
from .isolation import isolated, printed
from .plain_vcd import NotPlain, PlainReader
from .source import Chunk, Overrides, Signal, Source, Tap, parse_rate, parse_tick

PIECE = 1 << 22
_MAX_TEXT = 1 << 28
"""For the header, and for what happens at one time."""
_LOGIC = ("wire", "reg", "logic", "bit", "integer")
_WIDTH = "[1-9][0-9]{0,3}"
_COMMAND = re.compile(r"\$(\w+)(.*?)\$end\b", re.DOTALL)
_TIME = re.compile(r"^[ \t]*#(\d{1,20})(?=\s)", re.MULTILINE)
_LAST_TIME = re.compile(r".*^[ \t]*(#(\d{1,20}))\s", re.MULTILINE | re.DOTALL)
_CHANGE = re.compile(
    r"\$comment.*?\$end|\$[a-z]+|#\d+(?=\s)|(?:b([01xzuwhl-]+)\s+|[rs]\S*\s+|[01xzuwhl-])(\S+)|(\S+)", re.I | re.S
)


class VcdSource(Source):
    kind = "VCD"

    def __init__(self, path: Path, name: str, encoding: str, scratch: Path, given: Overrides) -> None:
        super().__init__(name)
        self._path, self._encoding, self._piece_path = path, encoding, scratch / "piece.vcd"
        self._damaged = f"{name} is a damaged VCD file"
        with self._open() as file:
            header = self._read_header(file)
        self._header_length, self._header_lines = len(header), header.count("\n")
        commands = [(found[1], found[2].strip()) for found in _COMMAND.finditer(header)]
        declared = [words for key, text in commands if key == "var" and len(words := text.split()) > 3]
        self._widths = {code: width for _, width, code, *_ in declared}
        odd = {code for kind, width, code, *_ in declared if kind not in _LOGIC or not re.fullmatch(_WIDTH, width)}
        odd |= {code for _, width, code, *_ in declared if width != self._widths[code]}
        self._plain = PlainReader({code: int(width) for code, width in self._widths.items() if code not in odd})
        if not self._widths:
            raise InputError(f"{name} declares no signal")
        about = " ".join(text for key, text in commands if key in ("version", "comment"))
        stated = re.search(r"Acquisition (?:with \S+ channels )?at (\S+ \w?Hz)", about)
        self.rate_hz = given.rate_hz or (parse_rate(stated[1]) if stated else None)
        self.captured, self.simulated = "libsigrok" in about, wellen.names_a_simulator(about)
        ours = ("version", "tlcbench") in commands
        self.tick_ps = self._tick_ps = given.tick_ps or self._timescale(dict(commands).get("timescale"))
        self.tick_stated = not given.tick_ps and "timescale" in dict(commands)
        if self.rate_hz and self._tick_ps > 1 and SECOND / self.rate_hz % self._tick_ps:
            self.rounding_ps = ceil(self._tick_ps)
        kept = (_declaration(key, text) for key, text in commands if key in ("scope", "upscope", "var"))
        self._header = f"$timescale 1ps $end\n{''.join(kept)}$enddefinitions $end\n"
        (signals,) = isolated(self._list_signals, f"{name} has a damaged VCD header")
        # What our model added is no part of the waveform.
        self.signals = [signal for signal in signals if not (ours and signal.scope[1:2] == ("model",))]

    def _open(self) -> TextIO:
        return self._path.open(encoding=self._encoding, errors="replace")

    def _read_header(self, file: TextIO) -> str:
        text = ""
        while not (end := re.search(r"\$enddefinitions\s+\$end", text)):
            if len(text) >= _MAX_TEXT:
                raise InputError(f"{self.name} has a header of more than the limit of {_MAX_TEXT >> 20} MiB")
            if not (more := file.read(max(len(text), 1 << 16))):
                raise InputError(f"{self.name} is cut off: its header has no $enddefinitions")
            text += more
        return text[: end.end()]

    def _timescale(self, text: str | None) -> Fraction:
        if text is None:
            if self.rate_hz:
                return SECOND / self.rate_hz
            raise InputError(f"{self.name} has no $timescale; give its ticks in a second with --sample-rate")
        if not (tick_ps := parse_tick(text)):
            raise InputError(f"{self.name} has the $timescale {text[:40]!r}, which is not a time such as 1 ns")
        return tick_ps

    def _list_signals(self) -> Iterator[list[Signal]]:
        self._piece_path.write_text(f"{self._header}#0\n", "utf-8")
        yield wellen.list_signals(wellen.load(self._piece_path))

    def _chunks(self, taps: list[Tap]) -> Generator[Chunk, None, None]:
        return isolated(partial(self._decode, taps), self._damaged)

    def _decode(self, taps: list[Tap]) -> Iterator[Chunk]:
        tick, line, left_out = None, self._header_lines + 1, ""
        places = self._places(taps)
        for text, progress in self._pieces():
            whole, text = text, text.partition("$dumpoff")[0]
            last = _LAST_TIME.match(text)
            if tick is None:
                # Values that come before any time are those of the first.
                first = _TIME.search(text)
                before = text[: first.start()] if first else text
                start = 0 if not first or re.sub(r"\$\w+", "", _without_comments(before)).strip() else int(first[1])
            else:
                start = tick
            tick = int(last[2]) if last else start
            self._check_length(tick * self._tick_ps / SECOND)
            try:
                waves = self._read_plain(text, start, tick, places)
            except NotPlain:
                waves = self._read_any(text, start, tick, taps, line)
            if len(text) < len(whole):
                left_out = "$dumpoff"
            yield Chunk(waves, int(tick * self._tick_ps) + bool(left_out), progress, left_out)
            if left_out:
                return
            line += text.count("\n")
        if tick is None:
            raise InputError(f"{self.name} is cut off: nothing follows its header")

    def _load(self, body: str, taps: list[Tap]) -> dict[Tap, Iterator[Any]]:
        self._piece_path.write_text(self._header + body, "utf-8")
        return wellen.changes_of(wellen.load(self._piece_path), taps)

    def _places(self, taps: list[Tap]) -> dict[Tap, int | None]:
        """Of each tap's code among the plain reader's. pywellen hides codes, so each changes once, at its place."""
        changes = self._load("".join(f"#{at}\nb0 {code}\n" for at, code in enumerate(self._plain.codes)), taps)
        return {tap: next((at for at, _ in changes[tap]), None) for tap in taps}

    def _read_plain(self, text: str, start: int, end: int, places: dict[Tap, int | None]) -> dict[str, Wave]:
        if None in places.values():
            raise NotPlain
        ticks, changed, values = self._plain.read(text, start, end)
        own = {tap: changed == place for tap, place in places.items()}
        return {t.key: wellen.in_picoseconds(ticks[at], t.bits_of(values[at]), self._tick_ps) for t, at in own.items()}

    def _read_any(self, text: str, start: int, end: int, taps: list[Tap], line: int) -> dict[str, Wave]:
        try:
            # The time repeated at the end makes pywellen notice any that is later.
            changes = self._load(f"#{start}\n{text}\n#{end}\n", taps)
            waves = {tap.key: wellen.take(changes[tap], None, tap, self._tick_ps) for tap in taps}
        except BaseException:  # A Rust panic is no Exception.
            raise self._fault(text, line, start) from None
        if printed():
            raise self._fault(text, line, start)
        return waves

    def _pieces(self) -> Iterator[tuple[str, float]]:
        """The body, cut before timestamps."""
        size = self._path.stat().st_size
        with self._open() as file:
            file.read(self._header_length)
            rest = _from_dumpon(file.read(max(PIECE, 4 * len(self._header))))
            while more := file.read(max(PIECE, 4 * len(self._header))):
                cut = last.start(1) if (last := _LAST_TIME.match(rest)) else 0
                if rest[:cut].strip():
                    yield rest[:cut], file.buffer.tell() / size
                rest = rest[cut:] + more
                if len(rest) > _MAX_TEXT:
                    raise InputError(f"{self.name} has more than {_MAX_TEXT >> 20} MiB without a line that is a time")
            rest = rest.rstrip("\x1a")
            if rest.strip():
                self._check_ending(rest)
                yield rest + "\n", 1.0

    def _check_ending(self, text: str) -> None:
        """Editors drop the last line's end, so only a last line that makes no sense shows that the file was cut."""
        if text[-1].isspace():
            return
        earlier, _, line = text.rpartition("\n")
        last = _LAST_TIME.match(f"{earlier}\n")
        if self._first_fault(f"{line}\n", int(last[2]) if last else 0):
            raise InputError(f"{self.name} is cut off in its last line, {line[-40:]!r}")

    def _fault(self, text: str, first_line: int, tick: int) -> InputError:
        if found := self._first_fault(text, tick):
            at, what = found
            line = first_line + text.count("\n", 0, at)
            return InputError(f"{self.name}, line {line}: {what}")
        return InputError(f"{self._damaged} after line {first_line}")

    def _first_fault(self, text: str, tick: int) -> tuple[int, str] | None:
        """Slow, and only for explaining what pywellen has refused."""
        for found in _CHANGE.finditer(text):
            bits, code, other = found.groups()
            if other or re.match(r"\$(?!(end|comment|dump(vars|all|on|off))\b)", found[0]):
                return found.start(), f"{found[0][:40]!r} is not a time or a change"
            if code and code not in self._widths:
                return found.start(), f"no signal was declared with the code {code[:40]!r}"
            if bits and self._widths[code].isdecimal() and len(bits) > int(self._widths[code]):
                return found.start(), f"{len(bits)} bits are given for a signal of {self._widths[code]}"
            if found[0].startswith("#"):
                if len(found[0]) > 21 or int(found[0][1:]) < tick:
                    return found.start(), f"time runs backwards, from #{tick} to {found[0][:40]}"
                tick = int(found[0][1:])
        return None


def _declaration(key: str, text: str) -> str:
    words = text.split()
    if key == "scope":
        words = ["module", "_".join(words[1:]) or "_"]
    elif key == "var":
        words[3:] = [" ".join(words[3:]).replace("[", wellen.OPEN).replace("]", wellen.CLOSE)]
    return f"${key} {' '.join(words)} $end\n"


def _without_comments(text: str) -> str:
    return re.sub(r"\$comment.*?\$end", "", text, flags=re.DOTALL)


def _from_dumpon(text: str) -> str:
    """A bench that turns dumping off at once has recorded nothing until it turns it on."""
    off, on = text.find("$dumpoff"), text.find("$dumpon")
    if 0 <= off < on and len(set(_TIME.findall(text, 0, off))) <= 1 and (last := _LAST_TIME.match(text, 0, on)):
        return "\n" * text.count("\n", 0, last.start(1)) + text[last.start(1) :]
    return text
