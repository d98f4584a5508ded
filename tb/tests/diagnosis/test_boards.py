"""Generated boards, from the file that an analyser saves to the verdict and the cause."""

import random
import re
import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from tlcbench.cli.main import main
from tlcbench.diagnosis import Verdict, rules
from tlcbench.report import format_report
from tlcmodels import MS, Severity

from .boards import FAULTS, Habit, habit_of, make_board
from .displays import CHIPS
from .survey import DRIVERS, names_fault, report_on, survey

DOCS = Path(__file__).parents[3] / "docs"
UNO = Habit("AVR timers", 250, 125, 125, duty=0.25, byte_gap_ns=560, gsclk_runs_on=True)
HABITS = {habit.name: habit for habit in map(habit_of, map(random.Random, range(100)))}
KINDS = {"stuck-pin": "wiring", "noisy-pin": "wiring", "no-data": "capture"}


def graver_than_a_note(report):
    return {found.name for found in report.findings if found.severity in (Severity.ERROR, Severity.WARNING)}


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_of_an_arduino_board_is_the_cause_and_leaves_no_other_error(fault, tmp_path):
    report, planted = (
        report_on(make_board(1, fault, UNO, chain=2, rate_mhz=24, pictures="ramp"), tmp_path),
        FAULTS[fault],
    )
    cause = report.cause
    assert (cause.name, cause.kind) == (planted.cause, KINDS.get(planted.cause, "firmware"))
    assert planted.word in cause.summary
    assert not (planted.dead and report.passed)
    errors = {found for found in report.findings if found.severity is Severity.ERROR}
    assert errors <= {cause.finding, *cause.consequences}


@pytest.mark.parametrize("name", sorted(HABITS))
def test_a_healthy_board_passes_on_one_screen(name, tmp_path):
    report = report_on(make_board(2, "", HABITS[name], chain=3, rate_mhz=100), tmp_path)
    assert (report.verdict, report.cause, graver_than_a_note(report)) == (Verdict.PASS, None, set())
    assert len(format_report(report, verbose=False).splitlines()) <= 24


@pytest.mark.parametrize(
    ("habit", "rate_mhz", "pin", "enough"),
    [
        (UNO, 12, "SCLK", "24 MHz"),
        (replace(UNO, bit_ns=62.5, byte_gap_ns=0), 24, "SCLK", "50 MHz"),
        (replace(UNO, bit_ns=1000), 12, "GSCLK", "24 MHz"),
        (Habit("FPGA", 40, 200, 250, clocks=1024, shifts_in_dark=True), 24, "GSCLK", "100 MHz"),
        (Habit("bit-banged", 1000, 125, 2000), 4, "XLAT", "8 MHz"),
    ],
)
def test_a_slow_analyser_gets_the_rate_to_capture_at_and_the_board_no_blame(habit, rate_mhz, pin, enough, tmp_path):
    report = report_on(make_board(3, "", habit, chain=2, rate_mhz=rate_mhz), tmp_path)
    assert (report.verdict, report.cause.name) == (Verdict.INCONCLUSIVE, "under-sampled")
    assert report.cause.summary.startswith(pin) and enough in report.cause.cure
    assert graver_than_a_note(report) == set()
    assert bool(report.first_latches) == (pin == "GSCLK")


@pytest.mark.parametrize("fault", [name for name, fault in FAULTS.items() if fault.dead])
def test_a_dead_board_does_not_pass_in_a_capture_of_under_a_millisecond(fault, tmp_path):
    report = report_on(make_board(6, fault, Habit("DMA", 100, 200, 190.5, clocks=1024), 1, 50), tmp_path)
    assert report.model.now_ps < MS and not report.passed


def test_a_static_picture_is_inconclusive(tmp_path):
    report = report_on(make_board(4, "", replace(UNO, latch_every=1000), rate_mhz=24), tmp_path)
    assert (report.verdict, report.cause.name) == (Verdict.INCONCLUSIVE, "static-picture")
    assert graver_than_a_note(report) == set()


def test_refresh_is_the_rate_of_light_with_its_spread(tmp_path):
    habit = Habit("user space", 250, 200, 250, shifts_in_dark=True, second_blank=True)
    steady, stalled = (report_on(make_board(5, f, habit, 1, 24), tmp_path) for f in ("", "clock stalls"))
    assert steady.refresh_hz == stalled.refresh_hz == pytest.approx(1e6 / (1024 + 40 + 48), rel=0.01)
    assert "steady within 1 %" in format_report(steady)
    assert stalled.gallery.refresh_range_hz[0] < 0.8 * stalled.refresh_hz


def test_the_manual_shows_the_real_report_and_names_every_rule(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(DOCS / "examples" / "faulty_board.py"))
    assert main(["check", "flicker.sr", "--chip", "tlc5940", "--html", "flicker.html"]) == 1
    manual, lines = (DOCS / "diagnosis.md").read_text("utf-8"), capsys.readouterr().out.splitlines()
    shown = re.search(r"```text\n(.*?)```", manual, re.DOTALL)[1].splitlines()
    assert all(line.startswith(part.removesuffix("...")) for part, line in zip(shown, lines, strict=False))
    page = Path("flicker.html").read_text("utf-8")
    assert page.index(lines[0]) < page.index("<svg") < page.index("It explains") < page.index("<h2>")
    assert [rule.name for rule in rules.RULES if f"`{rule.name}`" not in manual] == []


@pytest.mark.parametrize(
    ("seeds", "most_missed"),
    [(range(40), 0.1), pytest.param(range(200_000, 200_600), 0.05, marks=pytest.mark.signoff)],
)
def test_boards_whose_owner_names_the_pins(seeds, most_missed, tmp_path):
    shown, missed = 0, []
    for board in map(make_board, seeds):
        report = report_on(board, tmp_path, chain=board.chain if board.habit.one_clock else None)
        if not board.fault:
            assert not [x for x in report.findings if x.severity in (Severity.ERROR, Severity.WARNING)], board
            continue
        assert not (FAULTS[board.fault].dead and report.passed), board
        shown += board.can_show
        missed += [board] if board.can_show and not names_fault(report, board) else []
    assert shown >= 5
    assert len(missed) <= most_missed * shown, missed


@pytest.mark.parametrize("chip", [DRIVERS, *CHIPS])
def test_a_few_boards_with_no_option(chip, tmp_path):
    result = survey(chip, range(3), tmp_path)
    assert (result.blamed, result.passed) == ([], []), str(result)


@pytest.mark.signoff
@pytest.mark.parametrize("chip", [DRIVERS, *CHIPS])
def test_the_survey_is_no_worse_than_the_manual_says(chip, tmp_path):
    """These seeds give the figures in docs/diagnosis.md, so no rule is to be tuned on them."""
    row = re.search(rf"\| `{chip}` \| (\d+) \| 0 of \d+ \| (\d+) of (\d+)", (DOCS / "diagnosis.md").read_text("utf-8"))
    boards, named, shown = map(int, row.groups())
    print(result := survey(chip, range(400_000, 400_000 + boards), tmp_path))
    assert (result.blamed, result.unpassed, result.shown) == ([], [], shown), str(result)
    assert shown - len(result.missed) >= named, str(result)
