"""Checks generated boards of one chip with no option but --chip, and counts how the verdicts and causes came out.

python -m tb.tests.diagnosis.survey CHIP FIRST_SEED COUNT

The chip tlc5940-drivers stands for the boards of boards.py, whose drivers and analysers vary most.
"""

import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from tlcbench.capture import Settings, check, open_source
from tlcbench.diagnosis import Verdict
from tlcbench.errors import InputError
from tlcmodels import Severity

from .boards import make_board
from .displays import make_display

DRIVERS = "tlc5940-drivers"
_NOT_IN_THE_FILE = "dot correction forgotten"
"""It is a fault only where DCPRG is tied high, which takes an option to say."""


def report_on(board, folder, *, named=True, **settings):
    """With `named`, as an owner would run it who says which probe is where. None where the check is refused."""
    pins = board.save(path := Path(folder) / "board.sr")
    with open_source(path, None) as source:
        try:
            return check(source, Settings(chip=board.chip, pins=pins if named else {}, keep_latches=False, **settings))[
                0
            ]
        except InputError:
            return None


def is_plain(report):
    return bool(report) and report.passed and all(x.severity is not Severity.WARNING for x in report.findings)


def names_fault(report, board):
    """The report's first line tells of the planted fault. Where two readings differ, it tells of both."""
    fault, cause = board.planted, report and report.cause
    if not cause or fault.word not in cause.summary:
        return False
    if cause.kind == "capture" and _TOLD_AS.get(fault.cause, fault.cause) in cause.summary:
        return True
    return fault.cause in (cause.name, *cause.name.split("-"))


_TOLD_AS = {
    "stuck-pin": "is stuck",
    "noisy-pin": "picks up noise",
    "inverted-pin": "wrong polarity",
    "short-frame": "fewer bits",
}


@dataclass
class Survey:
    healthy: int = 0
    followed: int = 0
    """Healthy boards that the analyser can follow."""
    shown: int = 0
    """Faulty boards whose capture can show the fault."""
    blamed: list = field(default_factory=list)
    unpassed: list = field(default_factory=list)
    passed: list = field(default_factory=list)
    missed: list = field(default_factory=list)

    def add(self, board, report):
        line = f"{board}\n  " + (
            f"{report.verdict.name}: {report.cause and report.cause.summary}" if report else "refused"
        )
        if not board.fault:
            self.healthy += 1
            self.followed += board.can_show
            if report and any(x.severity in (Severity.ERROR, Severity.WARNING) for x in report.findings):
                self.blamed.append(line)
            elif board.can_show and not (report and report.verdict is Verdict.PASS):
                self.unpassed.append(line)
        elif board.can_show and board.fault != _NOT_IN_THE_FILE:
            self.shown += 1
            self.passed += [line] if is_plain(report) and not report.cause else []
            self.missed += [] if names_fault(report, board) else [line]

    def __str__(self):
        rows = {
            "healthy boards with an error or a warning": (self.blamed, self.healthy),
            "healthy boards that the analyser can follow and that do not pass": (self.unpassed, self.followed),
            "faults that the capture can show and that the first line does not name": (self.missed, self.shown),
        }
        lines = [line for what, (wrong, of) in rows.items() for line in [f"{what}: {len(wrong)} of {of}", *wrong]]
        return "\n".join([*lines, f"of those, plain passes: {len(self.passed)}"])


def survey(chip, seeds, folder):
    result = Survey()
    for seed in seeds:
        board = make_board(seed) if chip == DRIVERS else make_display(chip, seed)
        result.add(board, report_on(board, folder, named=False))
    return result


if __name__ == "__main__":
    first, count = map(int, sys.argv[2:])
    with tempfile.TemporaryDirectory() as scratch:
        print(survey(sys.argv[1], range(first, first + count), scratch))
