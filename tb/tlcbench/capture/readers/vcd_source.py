"""VCD files. They are read one piece of the body at a time, so memory does not grow with the file."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterator
from pathlib import Path

from tlcmodels.units import format_time

from ...errors import InputError
from .budget import Budget
from .dump import Dump
from .plain_vcd import NotPlain, PlainReader
from .signaltap import vcd_sampling
from .source import Chunk, Overrides, Tap
from .vcd_header import read_declarations
from .vcd_words import Fault, Piece, WordReader

PIECE = 1 << 18
"""Bytes. The arrays made from a piece should stay in the processor's cache."""
STANDSTILL = 1 << 22
"""Bytes at one time, beyond those that it takes to give every signal a few values."""
_OPENING = 1 << 16
_PLAIN_UNITS, _WORD_UNITS = 2, 20
"""What a byte costs. Even a clock alone does not pack 500 to 1, as its times differ."""
_COMMENT = re.compile(rb"(?<!\S)\$comment\s(.*?)(\$end|\Z)", re.DOTALL)
_DUMP_LIMIT = re.compile(rb"dump.{0,40}limit|limit.{0,40}(reached|exceeded)", re.IGNORECASE | re.DOTALL)
_BLANKS = b"\n \r\t"


class VcdSource(Dump):
    kind = "VCD"

    def __init__(self, path: Path, name: str, budget: Budget, encoding: str, given: Overrides) -> None:
        """`encoding` has ASCII as it is."""
        super().__init__(name, budget)
        self._path = path
        with path.open("rb") as file:
            header, self._widths, self._body_start = read_declarations(file, name, encoding, budget)
            file.seek(self._body_start)
            opening = file.read(_OPENING)
        header = header._replace(signaltap=vcd_sampling(header.version, opening, next(iter(self._widths), b"")))
        opening = _COMMENT.sub(b"", opening).partition(b"$dumpoff")[0]
        ticks = [int(tick) for tick in re.findall(rb"(?<!\S)#(\d{1,18})\s", opening)]
        undriven = bool(re.search(rb"^(b[01]*)?[xzu]", opening, re.IGNORECASE | re.MULTILINE))
        self._tick_ps = self._describe(header, given, ticks, undriven=undriven)
        self._standstill = STANDSTILL + 8 * sum(16 + min(width, 1024) for width in self._widths.values())

    def _chunks(self, taps: list[Tap], probing: bool) -> Generator[Chunk, None, None]:
        yield from self._with_windows(self._decode(list(dict.fromkeys(taps + self._breaks))), taps)

    def _decode(self, taps: list[Tap]) -> Iterator[Chunk]:
        plain, wordy = PlainReader(self._widths, taps, self._tick_ps), WordReader(self._widths, taps, self._tick_ps)
        size = self._path.stat().st_size
        now_ps, moved, rest, empty = 0, self._body_start, b"", True
        with self._path.open("rb") as file:
            file.seek(self._body_start)
            while more := file.read(max(PIECE, len(rest))):
                position, text = file.tell(), rest + more
                start = position - len(text)
                text, rest, limited = _whole_words(text)
                try:
                    piece, units = plain.read(text, now_ps), _PLAIN_UNITS
                except NotPlain:
                    piece, units = self._read_words(wordy, text, start, now_ps), _WORD_UNITS
                self.budget.spend(units * len(more), position / size)
                if piece.last_ps > now_ps:
                    moved = position
                elif position - moved > self._standstill:
                    amount = f"over {self._standstill >> 20} MiB"
                    raise InputError(f"{self.name} goes on for {amount} after {format_time(now_ps)} with no later time")
                now_ps, rest, empty = piece.last_ps, piece.rest + rest, empty and not text.strip()
                yield _chunk(piece, position / size, limited=limited)
        if rest := rest.rstrip(_BLANKS + b"\x1a"):
            yield self._last_words(wordy, rest, now_ps)
        elif empty:
            raise InputError(f"{self.name} is cut off: nothing follows its header")

    def _read_words(self, reader: WordReader, text: bytes, start: int, now_ps: int) -> Piece:
        try:
            return reader.read(text, now_ps)
        except Fault as fault:
            raise InputError(f"{self.name}, line {self._line(start + fault.at)}: {fault}") from None

    def _last_words(self, reader: WordReader, text: bytes, now_ps: int) -> Chunk:
        """Editors drop the last line's end, so only a last line that makes no sense shows that the file was cut."""
        try:
            text, _, limited = _whole_words(text + b"\n")
            piece = reader.read(text or b"?", now_ps)
        except Fault:
            piece = None
        if piece is None or piece.rest:
            shown = (text.strip() or b"$comment")[-40:].decode(errors="replace")
            raise InputError(f"{self.name} is cut off in its last line, {shown!r}")
        return _chunk(piece, 1.0, limited=limited)

    def _line(self, position: int) -> int:
        feeds = returns = 0
        with self._path.open("rb") as file:
            while block := file.read(min(1 << 22, position - file.tell())):
                feeds, returns = feeds + block.count(b"\n"), returns + block.count(b"\r")
        return 1 + max(feeds, returns)


def _chunk(piece: Piece, progress: float, *, limited: bool) -> Chunk:
    cut_short = f"$dumplimit stopped the dump at {format_time(piece.last_ps)}, before the run ended" if limited else ""
    return Chunk(piece.waves, piece.last_ps, progress, cut_short)


def _whole_words(text: bytes) -> tuple[bytes, bytes, bool]:
    """The whole words with their comments blanked, the rest, and whether a comment speaks of $dumplimit."""
    end, limited = 0, False
    for blank in _BLANKS:
        end = max(end, text.rfind(blank, end) + 1)
    if b"$comment" not in text:
        return text[:end], text[end:], False
    words = bytearray(text[:end])
    for found in _COMMENT.finditer(text, 0, end):
        if not found[2]:
            end = found.start()
            break
        limited = limited or bool(_DUMP_LIMIT.search(found[1]))
        words[found.start() : found.end()] = b" " * len(found[0])
    return bytes(words[:end]), text[end:], limited
