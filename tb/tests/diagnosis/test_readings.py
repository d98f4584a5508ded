"""Boards with no option: dead pins, rows, junk, a floating pin, another chip, and the words of the report."""

import io
import json
import re

import numpy as np
import pytest

from tlcbench.capture import Settings, check, open_source
from tlcbench.diagnosis import Doubt, Verdict, thresholds
from tlcbench.report import format_report, write_json

from .displays import Display
from .survey import is_plain, names_fault, report_on


@pytest.mark.parametrize(
    ("chip", "rows", "fault"),
    [
        ("tlc5940", 1, "hangs"),
        ("tlc5940", 1, "blinks"),
        ("tlc5940", 1, "slow"),
        ("tlc5940", 1, "latch missed"),
        ("tlc5940", 1, "sclk loses pulses"),
        ("tlc5940", 1, "gsclk stuck 1"),
        ("tlc5940", 4, "row changes while lit"),
        ("tlc5942", 1, "xgslat open"),
        ("tlc5920", 4, "blank inverted"),
        ("tlc5947", 1, "hangs"),
        ("tlc5947", 4, "slow"),
        ("tlc5971", 1, "pause in the frame"),
    ],
)
def test_a_fault_is_the_first_line_with_no_option(chip, rows, fault, tmp_path):
    display = Display(chip, rows, 1, fault)
    report = report_on(display, tmp_path, named=False)
    assert names_fault(report, display) and not is_plain(report), report.cause


def test_a_dead_row_line_is_found_by_its_place_in_the_scan(tmp_path):
    display = next(d for seed in range(99) if (d := Display("tlc5940", 4, seed)).select == "lines, low")
    display.pins["row.2"] = np.array([-1e9]), np.array([1])
    assert "of ROW is stuck high" in report_on(display, tmp_path, named=False).cause.summary


def test_an_idle_channel_that_may_be_blank_gets_a_hint_and_no_warning(tmp_path):
    report = report_on(Display("tlc5920", 1, 14, "blank stuck 1"), tmp_path, named=False)
    assert is_plain(report) and "because BLANK is stuck high" in report.cause.summary


def scrambled(display, wires, since_ns, samples):
    rng, step = np.random.default_rng(0), 1000 / display.rate_mhz
    for wire in wires:
        times, levels = (column[display.pins[wire][0] < since_ns] for column in display.pins[wire])
        noise = since_ns + step * np.arange(samples), rng.integers(0, 2, samples)
        display.pins[wire] = np.append(times, noise[0]), np.append(levels, noise[1])
    return display


def test_an_analyser_s_junk_is_left_out_and_noise_on_one_pin_is_not(tmp_path):
    def ending(wires):
        display = Display("tlc5940", 1, 0)
        since_ns = display.end_ns - 256_000 / display.rate_mhz
        return report_on(scrambled(display, wires or display.pins, since_ns, 256), tmp_path)

    junk, noise = ending(()), ending(["xlat"])
    assert is_plain(junk) and "samples, from" in " ".join(junk.not_checked)
    assert not is_plain(noise) and "junk" not in " ".join(noise.not_checked)


@pytest.mark.parametrize("pin", ["xlat", "blank"])
def test_the_model_is_spared_a_floating_pin_s_noise(pin, tmp_path):
    display = Display("tlc5940", 1, 0)
    report = report_on(scrambled(display, [pin], display.scans[2], 20_000), tmp_path)
    assert (report.verdict, report.cause.name, report.cause.kind) == (Verdict.FAIL, "noisy-pin", "wiring")
    assert pin.upper() in report.cause.summary and report.cause.finding.count > 9000
    assert max(report.latch_counts.total(), report.gallery.cycles) < 2 * thresholds.CHATTER_BLOCK


def test_signals_that_fit_another_chip_name_it(tmp_path):
    Display("tlc5940", 1, 0).save(path := tmp_path / "board.sr")
    with open_source(path, None) as source:
        cause = check(source, Settings(chip="tlc5920"))[0].cause
    assert (cause.name, cause.cure) == ("other-chip", "if that is the chip, give --chip tlc5940")


def test_a_healthy_report_has_no_jargon_and_ends_with_what_to_try(tmp_path):
    report = report_on(Display("tlc5940", 1, 0), tmp_path, named=False)
    brief, full = (format_report(report, verbose=verbose) for verbose in (False, True))
    jargon = r"\bgs\b|\bt(su|h|w[hl])\d|missing-status-clock"
    assert not re.search(jargon, brief) and re.search(jargon, full)
    assert re.search(r"try next .*probes.*IREF\n.*DCPRG.*\n\nPASS.*\Z", brief)


def test_a_limit_has_one_verdict_in_the_findings_and_in_the_margins(tmp_path):
    report = report_on(Display("tlc5940", 1, 0, "spi mode 2"), tmp_path)

    def states():
        write_json(stream := io.StringIO(), report)
        result = json.loads(stream.getvalue())
        finding, margin = (next(x for x in result[key] if x["rule"] == "tsu1") for key in ("findings", "margins"))
        return finding["severity"], margin["state"]

    assert states() == ("error", "broken")
    report.doubts.append(Doubt("pins", "they may be others", "name them", excuses="all"))
    assert states() == ("undecided", "undecided")
