"""What `check` and `play` show in a terminal or a log."""

from __future__ import annotations

import os
import shutil
import sys
import time

from ..report import Report, format_report
from ..report.brightness import BARS

_LEAST_WIDTH = 60
_PLAIN_BARS = "_.:-=+*%#"


def print_report(report: Report, *, verbose: bool = True) -> None:
    terminal = sys.stdout.isatty()
    colour = terminal and not os.environ.get("NO_COLOR")
    width = max(shutil.get_terminal_size().columns, _LEAST_WIDTH) if terminal else None
    text = format_report(report, colour=colour, verbose=verbose, width=width)
    try:
        BARS.encode(sys.stdout.encoding or "utf-8")
    except UnicodeError:  # As in a pipe on Windows.
        text = text.translate(str.maketrans(BARS, _PLAIN_BARS))
    print(text)


class Progress:
    """Silent for the first moments. A terminal gets one line that changes, and a log a line now and then."""

    def __init__(self) -> None:
        self._terminal = sys.stderr.isatty()
        self._pause_s = 0.5 if self._terminal else 10.0
        self._last = time.monotonic()
        self._shown = False

    def show(self, done: float) -> None:
        if time.monotonic() - self._last >= self._pause_s:
            self._last, self._shown = time.monotonic(), True
            print(f"checking: {done:4.0%}", end="\r" if self._terminal else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown and self._terminal:
            print(" " * 16, end="\r", file=sys.stderr, flush=True)
