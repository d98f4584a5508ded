"""Checks generated boards and counts how the verdicts and causes came out.

python -m tb.tests.diagnosis.survey FIRST_SEED COUNT
"""

import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from tlcbench.capture import Settings, check, open_source
from tlcbench.diagnosis import Verdict
from tlcmodels import Severity

from .boards import FAULTS, make_board


def report_on(board, folder):
    """As its owner would run it, who knows which probe is where but gives neither the chain nor the start."""
    pins = board.save(path := Path(folder) / "board.sr")
    chain = board.chain if board.habit.one_clock else None
    with open_source(path, None) as source:
        return check(source, Settings(chip="tlc5940", pins=pins, chain=chain, keep_latches=False))[0]


def names_fault(report, board):
    fault, cause = FAULTS[board.fault], report.cause
    return bool(cause) and cause.name == fault.cause and fault.word in cause.summary


@dataclass
class Survey:
    healthy: int = 0
    healthy_shown: int = 0
    dead: int = 0
    shown: int = 0
    """Faulty boards whose capture can show the fault."""
    failed_healthy: list = field(default_factory=list)
    warned_healthy: list = field(default_factory=list)
    unpassed_healthy: list = field(default_factory=list)
    """Of those that the analyser can follow."""
    passed_dead: list = field(default_factory=list)
    missed: list = field(default_factory=list)

    def add(self, board, report):
        line = f"{board}\n  {report.verdict.name}: {report.cause and report.cause.evidence}"
        if not board.fault:
            self.healthy += 1
            self.healthy_shown += board.can_show
            self.failed_healthy += [line] * (report.verdict is Verdict.FAIL)
            self.warned_healthy += [line] * any(found.severity is Severity.WARNING for found in report.findings)
            self.unpassed_healthy += [line] * (board.can_show and not report.passed)
            return
        self.dead += FAULTS[board.fault].dead
        self.passed_dead += [line] * (FAULTS[board.fault].dead and report.passed)
        self.shown += board.can_show
        self.missed += [line] * (board.can_show and not names_fault(report, board))

    def __str__(self):
        rows = {
            "healthy boards that fail": (self.failed_healthy, self.healthy),
            "healthy boards with a warning": (self.warned_healthy, self.healthy),
            "healthy boards that the analyser can follow and that do not pass": (
                self.unpassed_healthy,
                self.healthy_shown,
            ),
            "dead boards that pass": (self.passed_dead, self.dead),
            "faults that the capture can show and that are not the first cause": (self.missed, self.shown),
        }
        return "\n".join(
            line for what, (wrong, of) in rows.items() for line in [f"{what}: {len(wrong)} of {of}", *wrong]
        )


def survey(seeds, folder):
    result = Survey()
    for seed in seeds:
        board = make_board(seed)
        result.add(board, report_on(board, folder))
    return result


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        print(survey(range(first, first + count), scratch))
