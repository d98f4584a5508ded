"""Reads CSV as people and spreadsheets save it."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from .errors import InputError

_HEAD = 1 << 16
_BLOCK = 1 << 21
_MAX_LINE = 1 << 22
_MAX_EMPTY = 48_000_000
"""Cells, and 24 for each row. A spreadsheet may save all of its million rows."""
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, and without the empty cells at the end."""


def text_encoding(head: bytes) -> str | None:
    """The encoding of a file that begins with `head`, or None if it is not text."""
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), "utf-8")
    if encoding == "utf-8" and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(head)
    except UnicodeError:
        if encoding != "utf-8":
            return None
        # Numbers read the same in every legacy code page, so only a title or a name can come out wrong.
        encoding, text = "cp1252", head.decode("cp1252", "replace")
    return None if _CONTROL.search(text) else encoding


class Table:
    """An open CSV file. `rows` and `blocks` each go on from where the other stopped."""

    def __init__(self, stream: io.BufferedReader, name: str) -> None:
        head = stream.peek(_HEAD)[:_HEAD]
        encoding = text_encoding(head)
        if encoding is None:
            kind = "a workbook or a zip archive; save it as CSV" if head.startswith(b"PK") else "binary, not CSV"
            raise InputError(f"{name} is {kind}")
        self.name = name
        self._stream = stream
        self._text = io.TextIOWrapper(stream, encoding, errors="replace")
        self._line = 0
        lines = head.decode(encoding, "replace").splitlines()
        if lines and (declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0], re.IGNORECASE)):
            self.delimiter = declared[1]
            next(self._lines())
        else:
            self.delimiter = _delimiter(lines[:200])

    @property
    def bytes_read(self) -> int:
        return self._stream.tell()

    def rows(self) -> Iterator[Row]:
        """The rows that are not empty."""
        return self._parse(self._lines(), self._line + 1)

    def blocks(self) -> Iterator[tuple[int, str]]:
        """(first line, text) of many whole lines at a time, for a reader with a faster way than `split`."""
        while text := self._text.read(_BLOCK):
            text += self._read_line()
            yield self._line + 1, text
            self._line += text.count("\n")

    def split(self, first_line: int, text: str) -> Iterator[Row]:
        return self._parse(io.StringIO(text), first_line)

    def _read_line(self) -> str:
        line = self._text.readline(_MAX_LINE)
        if len(line) == _MAX_LINE:
            raise InputError(f"{self.name} has a line of over {_MAX_LINE} characters")
        return line

    def _lines(self) -> Iterator[str]:
        while line := self._read_line():
            self._line += 1
            yield line

    def _parse(self, lines: Iterator[str], first_line: int) -> Iterator[Row]:
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
        line, empty = first_line, 0
        try:
            for raw in reader:
                cells = [cell.strip().strip("\ufeff\u200b\x1a") for cell in raw] if any(raw) else []
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield Row(line, cells)
                elif (empty := empty + 24 + len(raw)) > _MAX_EMPTY:
                    raise InputError(f"{self.name}, line {line}: the file is nearly all empty rows")
                line = first_line + reader.line_num
        except csv.Error as error:
            raise InputError(f"{self.name}, line {line}: {error}") from error


@contextmanager
def open_table(path: Path, name: str | None = None) -> Iterator[Table]:
    """`name` is what messages call the file."""
    try:
        stream: io.BufferedReader = io.BufferedReader(io.FileIO(path), _HEAD)
    except OSError as error:
        raise InputError(f"cannot read {name or path}: {error.strerror}") from error
    with stream:
        yield Table(stream, name or str(path))


def read_rows(path: Path) -> Iterator[Row]:
    with open_table(path) as table:
        yield from table.rows()


def _delimiter(lines: list[str]) -> str:
    """The one in most lines. A comma comes last, since beside another it is a decimal mark."""
    bare = [re.sub(r'"[^"]*"', "x", line).strip() for line in lines if not re.match(r"\s*(#|; *[A-Za-z])", line)]
    bare = [re.sub(r"([,;])\s+", r"\1", line) for line in bare if line.strip(",;")]
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;|,"}
    return next((mark for mark, count in counts.items() if count and 2 * count > counts[","]), ",")
