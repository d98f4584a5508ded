"""Verilator's line and toggle coverage, merged over runs, instances and parameter sets."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from tlcbench.process import ToolError

from .verilog_text import without_proofs

UNREACHABLE = "// Unreachable:"


@dataclass(frozen=True, order=True)
class Point:
    """A block of statements, or one way of an `if`, a `case` or a `?:`."""

    line: int
    column: int
    kind: str


@dataclass
class FileCoverage:
    reached: Counter[Point] = field(default_factory=Counter)
    spans: dict[Point, set[int]] = field(default_factory=lambda: defaultdict(set))
    toggled: dict[str, bool] = field(default_factory=dict)
    """By signal and bit."""


def merge(runs: Iterable[Path]) -> dict[str, FileCoverage]:
    """By the name of the Verilog file."""
    files: dict[str, FileCoverage] = defaultdict(FileCoverage)
    for run in runs:
        # Within one run, since the step from a random power-up value to a constant would add up to a toggle.
        directions: dict[tuple[str, str], set[str]] = defaultdict(set)
        for fields, count in _records(run):
            name = fields["f"].partition("-")[2]
            if fields["page"].startswith("v_toggle"):
                bit, _, direction = fields["o"].rpartition(":")
                directions[name, bit] |= {direction} if count else set()
            else:
                point = Point(int(fields["l"]), int(fields["n"]), fields["o"])
                files[name].reached[point] += count
                files[name].spans[point] |= {point.line, *_expand(fields.get("S", ""))}
        for (name, bit), seen in directions.items():
            files[name].toggled[bit] = files[name].toggled.get(bit, False) or len(seen) == 2
    return files


def _records(run: Path) -> Iterator[tuple[dict[str, str], int]]:
    found = re.findall(r"^C '\x01(.*)' (\d+)$", run.read_text(), re.MULTILINE) if run.exists() else []
    if not found:
        raise ToolError(f"Verilator left no coverage in {run}")
    for key, count in found:
        yield dict(pair.split("\x02") for pair in key.split("\x01")), int(count)


def _expand(ranges: str) -> Iterator[int]:
    for first, last in re.findall(r"(\d+)(?:-(\d+))?", ranges):
        yield from range(int(first), int(last or first) + 1)


@dataclass(frozen=True)
class Lines:
    total: int
    waived: int
    missed: list[str]
    """A sentence for each line with a point that no run reached, or that is wrongly marked as unreachable."""
    marked: list[str]
    points: dict[int, list[int]]
    """For each line that is not waived, how often each point on it was reached."""


def count_lines(source: Path, coverage: FileCoverage) -> Lines:
    """A line counts as covered only if every point on it was reached."""
    whole = without_proofs(source.read_text())
    text = dict(enumerate(whole.splitlines(), 1))
    spans = dict(coverage.spans)
    known = {line for span in spans.values() for line in span}
    # Verilator says nothing of a generate branch that no parameter set chose.
    for number, line in text.items():
        if re.match(r"\s*always\b", line) and number not in known:
            spans[Point(number, 0, "never elaborated")] = {number}
    holes = {point for point in spans if not coverage.reached[point]}
    marked = {number for number, line in text.items() if UNREACHABLE in line}
    run = {point.line for point in spans.keys() - holes}
    # A function that never ran is used only during elaboration, or else its caller is a hole.
    constant = {line for lines in _functions(whole) if run.isdisjoint(lines) for line in lines}
    excused = {hole for hole in holes if hole.line in constant or spans[hole] & marked}
    missed = {line: hole.kind for hole in sorted(holes - excused) for line in spans[hole]}
    waived = {line for hole in excused for line in spans[hole]} - missed.keys()
    missed |= dict.fromkeys(marked - waived, "marked, but it is reached")
    points: dict[int, list[int]] = defaultdict(list)
    for point in sorted(spans.keys() - excused):
        for number in spans[point] - waived:
            points[number].append(coverage.reached[point])
    return Lines(
        len({line for span in spans.values() for line in span} | marked),
        len(waived),
        [f"{source.name}:{line} ({kind}): {text[line].strip()}" for line, kind in sorted(missed.items())],
        [f"{source.name}:{line}: {text[line].strip()}" for line in sorted(marked & waived)],
        dict(sorted(points.items())),
    )


def lcov_record(name: str, lines: Lines) -> str:
    """A line has the count of its rarest point, and where it has several, each is also a branch."""
    branches = [
        (line, index, count)
        for line, counts in lines.points.items()
        for index, count in enumerate(counts)
        if len(counts) > 1
    ]
    record = [f"SF:{name}", *(f"BRDA:{line},0,{index},{count}" for line, index, count in branches)]
    record += [f"BRF:{len(branches)}", f"BRH:{sum(count > 0 for *_, count in branches)}"]
    record += [f"DA:{line},{min(counts)}" for line, counts in lines.points.items()]
    record += [f"LF:{len(lines.points)}", f"LH:{sum(min(counts) > 0 for counts in lines.points.values())}"]
    return "\n".join([*record, "end_of_record", ""])


def _functions(text: str) -> Iterator[range]:
    for found in re.finditer(r"(?ms)^ *function\b.*?\bendfunction\b", text):
        yield range(text.count("\n", 0, found.start()) + 1, text.count("\n", 0, found.end()) + 2)
