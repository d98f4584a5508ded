"""Brightness over time, in the terminal and on the page."""

import io
import re
import sys

from tlcbench.cli.terminal import print_report
from tlcbench.report import analyse, write_html
from tlcbench.report.brightness import brightness_line
from tlcmodels import NS, US, Stimulus, model_class, serial_bits


def report_of(*values, latch_ns=100):
    """A cycle of 100 clocks for each value, on all channels."""
    pins = Stimulus(sclk=0, sin=0, xlat=0, blank=1, gsclk=0).wait(US)
    for value in values:
        pins.shift("sclk", "sin", serial_bits([value] * 16, 12)).wait(100 * NS)
        pins.set(xlat=1).wait(latch_ns * NS).set(xlat=0).wait(200 * NS).set(blank=0).wait(200 * NS)
        for _ in range(100):
            pins.set(gsclk=1).wait(10 * US).set(gsclk=0).wait(10 * US)
        pins.set(blank=1).wait(200 * NS)
    return analyse(model_class("tlc5940")(tied={"vprg": 0, "vprg_hv": 0, "dcprg": 0}), [pins.take()])


def test_the_line_follows_the_light():
    bars, peak = re.fullmatch(r"(\S{48}) up to (\S+) % .*", brightness_line(report_of(80, 40, 0, 1))).groups()
    assert [bars[at] for at in (5, 18, 30, 42)] == ["█", "▄", "·", "▁"]
    assert 79 <= float(peak) <= 81


def test_a_dark_display_has_no_line():
    assert brightness_line(report_of(0, 0)) == ""


def test_the_rows_of_a_scan_are_blended():
    pins = Stimulus(sclk=0, sin=0, latch=0, blank=1, csel=0).wait(US)
    for row in [*range(8)] * 3:
        pins.shift("sclk", "sin", [int(row < 2)] * 16).pulse("latch").set(csel=row).wait(500 * NS)
        pins.set(blank=0).wait(200 * US).set(blank=1).wait(500 * NS)
    line = brightness_line(analyse(model_class("tlc5920")(tied={"dsel_n": 0}), [pins.take()]))
    assert re.match(r"█{48} up to 24\.\d %", line)


def test_a_terminal_without_the_bars_gets_plain_letters(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), "cp1252", "replace"))
    print_report(report_of(80, 0))
    sys.stdout.flush()
    assert re.search(rb"brightness +.?#{20,}.{0,2}_{20,}", written.getvalue())


def test_the_page_marks_each_finding_at_its_time_and_links_to_it(tmp_path):
    report = report_of(80, 40, latch_ns=15)
    write_html(path := tmp_path / "page.html", report)
    page = path.read_text("utf-8")
    marks = re.findall(r'<a href="#([^"]+)" class="\w+"><title>([^,]+),.*?d="M([\d.]+) ', page)
    shares = {f"{each.severity.value} {each.name}": each.first_ps / report.model.now_ps for each in report.findings}
    assert {title for _, title, _ in marks} == set(shares) >= {"error twh2"}
    for anchor, title, x in marks:
        assert f'<section id="{anchor}"' in page
        assert abs(float(x) - 64 - 830 * shares[title]) < 0.1
