"""Joins a simulator's dump of a whole design to a VCD of ours."""

from __future__ import annotations

import heapq
import re
import shutil
from collections.abc import Iterator
from itertools import takewhile
from operator import itemgetter
from pathlib import Path
from typing import BinaryIO

from ..files import output_file
from ..process import run_tool

LARGE_BYTES = 4 << 20
"""A larger file is written as FST, where GTKWave's converter is installed."""
_END = b"$enddefinitions"
_VARIABLE = re.compile(rb"\$var\s+(\S+)\s+(\d+)\s+(\S+)\s+(\S+)\s*(\[[-\d:]+\])?\s*\$end")
_OURS = b"~~~~"
"""Lengthens our identifiers past any that a simulator gives."""
_CHUNK = 1 << 22


def design_signals(dump: Path) -> dict[str, int]:
    """The width of each signal that can change, by its path as GTKWave writes it."""
    signals, scopes = {}, []
    with dump.open("rb") as file:
        for line in _header(file):
            if line.startswith(b"$scope"):
                scopes.append(line.split()[2].decode())
            elif line.startswith(b"$upscope"):
                scopes.pop()
            elif (found := _VARIABLE.match(line)) and found[1] not in (b"parameter", b"real", b"event"):
                signals[".".join([*scopes, (found[4] + (found[5] or b"")).decode()])] = int(found[2])
    return signals


def join_dumps(ours: Path, dump: Path, stem: Path, end_ps: int = 0) -> Path:
    """Writes both as `stem` with the suffix .vcd or .fst, and returns that path. Both must count picoseconds.

    Time up to `end_ps` is added as not recorded, so that a view can have the last moment in its middle.
    """
    joined = dump.with_name("joined.vcd")
    with ours.open("rb") as first, dump.open("rb") as second, joined.open("wb") as out:
        for line in _header(first):
            found = _VARIABLE.match(line)
            out.write((line[: found.end(3)] + _OURS + line[found.end(3) :] if found else line) + b"\n")
        out.writelines(line + b"\n" for line in _header(second) if line.startswith((b"$scope", b"$upscope", b"$var")))
        out.write(_END + b" $end\n")
        last = -1
        for time, changes in heapq.merge(_moments(first, _OURS), _moments(second), key=itemgetter(0)):
            out.write(changes if time == last else b"#%d\n%s" % (time, changes))
            last = time
        if end_ps > last + 1:
            out.write(b"#%d\n$dumpoff\n$end\n#%d\n$dumpon\n$end\n" % (last + 1, end_ps))
    as_fst = joined.stat().st_size > LARGE_BYTES and shutil.which("vcd2fst")
    path, stale = (stem.with_name(stem.name + suffix) for suffix in ((".fst", ".vcd") if as_fst else (".vcd", ".fst")))
    with output_file(path) as scratch:
        if as_fst:
            run_tool(["vcd2fst", joined, scratch], joined.parent, joined.with_suffix(".log"), 600)
        else:
            shutil.copyfile(joined, scratch)
    joined.unlink()
    stale.unlink(missing_ok=True)
    return path


def _header(file: BinaryIO) -> Iterator[bytes]:
    return (line.strip() for line in takewhile(lambda line: _END not in line, file))


def _moments(file: BinaryIO, suffix: bytes = b"") -> Iterator[tuple[int, bytes]]:
    """Each time with its changes. `suffix` is added to their identifiers."""
    rest = b"\n#0\n"
    while rest:
        more = file.read(_CHUNK)
        *whole, rest = (rest + more + (b"" if more else b"\n#")).split(b"\n#")
        rest = b"\n#" + rest if more else b""
        for moment in filter(None, whole):
            time, _, changes = moment.partition(b"\n")
            if b"$" in changes or suffix:
                # A line of its own that starts with $ is a keyword. Identifiers follow a value.
                changes = b"\n".join(line + suffix for line in changes.splitlines() if line and line[:1] != b"$")
            yield int(time), changes.rstrip(b"\n") + b"\n" if changes.strip() else b""
