"""The declarations of a VCD file, however they are spaced."""

from __future__ import annotations

import re
from typing import BinaryIO, NamedTuple

from ...errors import InputError
from .budget import Budget
from .dump import MAX_DEPTH, Header, Variable
from .source import parse_tick

_MAX_BYTES = 1 << 27
_STEP = 1 << 16
_UNITS_PER_BYTE = 10
# A code may be "$end", so a variable's first three words are taken as they come.
_COMMAND = re.compile(rb"\s*\$(?:var\s+(\S+)\s+(\S+)\s+(\S+)\s|(?!var\s)(\w+)\b)(.*?)\$end", re.DOTALL)
_BODY = re.compile(rb"\s*(?:#\d|\$dump(?:vars|all|on|off)\s)")
_FIRST_COMMAND = re.compile(rb"\$(?:date|version|timescale|comment|scope|var)\s")
_NEXT_COMMAND = re.compile(rb"\s*[^\s$][^$]*(?=\$)|\s*\$end\s|\s*\$(?=\W)")


class Declarations(NamedTuple):
    header: Header
    widths: dict[bytes, int]
    """By code. A variable's net is its code, read as Latin-1."""
    length: int
    """In bytes."""


def read_declarations(file: BinaryIO, name: str, encoding: str, budget: Budget) -> Declarations:
    variables, widths = [], dict[bytes, int]()
    texts: dict[bytes, list[str]] = {b"timescale": [], b"version": [], b"comment": []}
    scopes: list[tuple[str, ...]] = [()]
    text = file.read(_STEP)
    at = first.start() if (first := _FIRST_COMMAND.search(text)) else 0
    # Migen writes no $enddefinitions.
    while not _BODY.match(text, at):
        if not (found := _COMMAND.match(text, at)):
            if stray := _NEXT_COMMAND.match(text, at):
                at = stray.end()
                continue
            text += _more(file, len(text), name, budget)
            continue
        at = found.end()
        kind, size, code, command, rest = found.groups()
        words = rest.decode(encoding, "replace").split()
        if code:
            if kind == b"port":
                raise InputError(f"{name} is an extended VCD file; dump with $dumpvars in place of $dumpports")
            if not (size.isdigit() and len(size) < 10 and words):
                raise InputError(f"{name} has a damaged VCD header: {found[0].strip()[:60].decode('latin-1')!r}")
            widths[code] = max(int(size), widths.get(code, 0))
            net, reference = code.decode("latin-1"), " ".join(words)
            variables.append(Variable(scopes[-1], kind.decode("latin-1").lower(), int(size), net, reference))
        elif command == b"scope":
            scopes.append(scopes[-1] + tuple(filter(None, "_".join(words[1:]).split("."))))
            if max(len(scopes), len(scopes[-1])) > MAX_DEPTH:
                raise InputError(f"{name} nests its scopes deeper than the limit of {MAX_DEPTH}")
        elif command == b"upscope":
            del scopes[max(len(scopes) - 1, 1) :]
        elif command == b"enddefinitions":
            break
        elif command in texts:
            texts[command].append(" ".join(words))
    unit = "".join(texts[b"timescale"][-1:])
    if texts[b"timescale"] and not parse_tick(unit):
        raise InputError(f"{name} has the $timescale {unit[:40]!r}, which is not a time such as 1 ns")
    header = Header(variables, parse_tick(unit), " ".join(texts[b"version"]), " ".join(texts[b"comment"]))
    return Declarations(header, widths, at)


def _more(file: BinaryIO, so_far: int, name: str, budget: Budget) -> bytes:
    if so_far >= _MAX_BYTES:
        raise InputError(f"{name} has a header of more than the limit of {_MAX_BYTES >> 20} MiB")
    size = file.seek(0, 2)
    file.seek(so_far)
    if not (more := file.read(so_far)):
        raise InputError(f"{name} is cut off: its header has no $enddefinitions")
    budget.spend(len(more) * _UNITS_PER_BYTE, file.tell() / size)
    return more
