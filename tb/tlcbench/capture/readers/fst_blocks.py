"""The outer structure of an FST file: its header, its declarations and its pauses.

pywellen decodes the changes. It drops a vector's declared indices and merges single bits that share a name, so the
declarations are read here, and it is given a copy of the file in which each net has a number for a name.
"""

from __future__ import annotations

import gzip
import struct
import zlib
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import BinaryIO, NamedTuple

from tlcmodels.units import SECOND

from .budget import Budget
from .dump import MAX_DEPTH, Header, Variable

FST_HEADER = b"\x00" + (329).to_bytes(8, "big")
FST_WRAPPER = b"\xfe"
FST_WRAPPER_BYTES = 17
DAMAGE = (ValueError, IndexError, KeyError, struct.error, zlib.error)
"""What `read_outline` raises for a damaged file. For one that is cut off it raises EOFError."""

_CHANGES, _PAUSES, _GZIP_NAMES, _LZ4_NAMES, _DOUBLE_LZ4_NAMES = (1, 5, 8), 2, 4, 6, 7
_ATTRIBUTE, _ATTRIBUTE_END, _SCOPE, _UPSCOPE = range(252, 256)
_KINDS = {0: "event", 2: "parameter", 3: "real", 4: "real_parameter", 16: "wire"}
_KINDS |= {18: "string", 20: "realtime", 21: "string", 29: "shortreal"}
_LAST_KIND = 29
_MAX_NAMES = 1 << 27
_UNITS_PER_NAME_BYTE = 20
_STEPS_PER_UNIT = 4


class Outline(NamedTuple):
    header: Header
    last_tick: int
    turns: list[tuple[int, int]]
    """(tick, 0) for each $dumpoff and (tick, 1) for each $dumpon."""


class _Cursor:
    def __init__(self, data: bytes) -> None:
        self.data, self.at = data, 0

    def byte(self) -> int:
        self.at += 1
        return self.data[self.at - 1]

    def number(self) -> int:
        number = 0
        for shift in range(0, 70, 7):
            number |= ((byte := self.byte()) & 0x7F) << shift
            if byte < 0x80:
                return number
        raise ValueError

    def text(self) -> str:
        start, self.at = self.at, self.data.index(0, self.at) + 1
        return self.data[start : self.at - 1].decode(errors="replace")


def read_outline(path: Path, copy: Path, budget: Budget) -> Outline:
    """Also writes the copy, in which net 7 is named n7."""
    variables, turns = None, []
    with path.open("rb") as file, copy.open("wb") as plain:
        last_tick, exponent, version = struct.unpack(">17xQ48xb128s", file.read(202))
        for kind, start, length in list(_blocks(file, budget)):
            file.seek(start + 9)
            if kind in (_GZIP_NAMES, _LZ4_NAMES, _DOUBLE_LZ4_NAMES):
                variables, numbered = _declarations(_unpacked(kind, file.read(length - 9), budget))
                packed = gzip.compress(numbered, 1)
                plain.write(struct.pack(">BQQ", _GZIP_NAMES, 16 + len(packed), len(numbered)) + packed)
            elif kind == _PAUSES:
                turns = list(_turns(_Cursor(file.read(length - 9))))
            else:
                if kind in _CHANGES:
                    file.seek(start + length - 8)
                    budget.spend(min(int.from_bytes(file.read(8), "big"), 1100 * length) // _STEPS_PER_UNIT, 1)
                file.seek(start)
                for done in range(0, length, 1 << 22):
                    plain.write(file.read(min(length - done, 1 << 22)))
    if variables is None:
        raise EOFError
    name = version.partition(b"\0")[0].decode("latin-1").strip()
    return Outline(Header(variables, Fraction(10) ** exponent * SECOND, name), last_tick, turns)


def _blocks(file: BinaryIO, budget: Budget) -> Iterator[tuple[int, int, int]]:
    """The kind, start and length of each. A simulator adds the last ones as it closes the file."""
    size, at = file.seek(0, 2), 0
    while at < size:
        file.seek(at)
        kind, length = struct.unpack(">BQ", file.read(9).ljust(9, b"\0"))
        if length < 8 or at + 1 + length > size:
            raise EOFError
        budget.spend(100, 1)
        yield kind, at, 1 + length
        at += 1 + length


def _turns(cursor: _Cursor) -> Iterator[tuple[int, int]]:
    tick = 0
    for _ in range(cursor.number()):
        recording = int(cursor.byte() != 0)
        tick += cursor.number()
        yield tick, recording


def _unpacked(kind: int, block: bytes, budget: Budget) -> bytes:
    size, packed = int.from_bytes(block[:8], "big"), block[8:]
    if not 0 < size <= _MAX_NAMES:
        raise ValueError
    budget.spend(size * _UNITS_PER_NAME_BYTE, 1)
    if kind == _GZIP_NAMES:
        return zlib.decompressobj(wbits=31).decompress(packed, size)
    if kind == _DOUBLE_LZ4_NAMES:
        between = (cursor := _Cursor(packed)).number()
        packed = _from_lz4(packed[cursor.at :], min(between, 2 * size + 64))
    return _from_lz4(packed, size)


def _from_lz4(packed: bytes, size: int) -> bytes:
    """An LZ4 block is a row of pairs: bytes as they are, and then a repeat of earlier ones."""
    cursor, plain = _Cursor(packed), bytearray()

    def length(nibble: int) -> int:
        total, more = nibble, 255 * (nibble == 15)
        while more == 255:
            total += (more := cursor.byte())
        return total

    while True:
        token = cursor.byte()
        count = length(token >> 4)
        plain += packed[cursor.at : cursor.at + count]
        cursor.at += count
        if cursor.at >= len(packed):
            return bytes(plain)
        back = cursor.byte() | cursor.byte() << 8
        count = length(token & 15) + 4
        if not 0 < back <= len(plain) <= size - count:
            raise ValueError
        start = len(plain) - back
        plain += (plain[start : start + count] * (count // back + 1))[:count]


def _declarations(data: bytes) -> tuple[list[Variable], bytes]:
    """The variables, and the same nets declared once each under their numbers."""
    cursor, variables, numbered, nets = _Cursor(data), [], bytearray(), 0
    scopes: list[tuple[str, ...]] = [()]
    while cursor.at < len(data):
        tag = cursor.byte()
        if tag == _SCOPE:
            cursor.byte()
            name, _ = cursor.text(), cursor.text()
            scopes.append(scopes[-1] + tuple(filter(None, "_".join(name.split()).split("."))))
        elif tag == _UPSCOPE:
            del scopes[max(len(scopes) - 1, 1) :]
        elif tag == _ATTRIBUTE:
            cursor.at += 2
            cursor.text()
            cursor.number()
        elif tag <= _LAST_KIND:
            cursor.byte()
            name, start = cursor.text(), cursor.at
            width, alias = cursor.number(), cursor.number()
            if not alias:
                nets += 1
                numbered += b"%c\0n%d\0%b" % (tag, nets, data[start : cursor.at])
            variables.append(Variable(scopes[-1], _KINDS.get(tag, "reg"), width, str(alias or nets), name.strip()))
        elif tag != _ATTRIBUTE_END:
            raise ValueError
        if max(len(scopes), len(scopes[-1])) > MAX_DEPTH:
            raise ValueError
    return variables, bytes(numbered)
