"""The values of the first latches, where mistakes of byte order show."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from tlcmodels import Latch
from tlcmodels.units import format_time

from .analysis import Report
from .wording import register_name


def chip_rows(report: Report, latch: Latch) -> Iterator[tuple[int, list[str]]]:
    """Each chip's number and values, from OUT0 up."""
    each = len(latch.values) // report.model.chain
    for chip in range(report.model.chain):
        yield chip, ["?" if value < 0 else str(value) for value in latch.values[chip * each :][:each].tolist()]


def latch_title(report: Report, latch: Latch) -> str:
    return f"{register_name(report, latch.register)} at {format_time(latch.time_ps)}"


def value_lines(report: Report, most: int | None) -> list[tuple[str, str]]:
    """A heading, and (label, text) for each chip of each latch. With a limit, the nearest chips of two pictures."""
    latches, chain = report.first_latches, report.model.chain
    shown = chain
    if most is not None:
        picture = next(iter(report.model.registers))
        latches = ([latch for latch in latches if latch.register == picture] or latches)[:2]
        shown = min(chain, most // max(len(latches), 1))
    if not latches:
        return []
    rows = [
        (f"  {number}, chip {chip}" if chain > 1 else f"  {number}", values)
        for number, latch in enumerate(latches, 1)
        for chip, values in islice(chip_rows(report, latch), shown)
    ]
    digits = max(len(value) for _, values in rows for value in values)
    titles = ", ".join(f"{number}: {latch_title(report, latch)}" for number, latch in enumerate(latches, 1))
    lane = " of lane 0" if report.model.lanes > 1 else ""
    names = report.model.output_names()
    more = f"; {shown} of {chain} chips (--verbose)" if shown < chain else ""
    heading = f"{names[0]} to {names[-1]}{lane} in {titles}{more}"
    return [("values", heading), *((label, " ".join(v.rjust(digits) for v in values)) for label, values in rows)]
