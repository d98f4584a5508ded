import io
import json
import re
from html.parser import HTMLParser

import numpy as np
import pytest

from tlcbench.report import Recording, analyse, format_report, frames, write_gtkw, write_html, write_json, write_vcd
from tlcmodels import NS, US, Stimulus, Trace, Wave, model_class, serial_bits

RAMP = [4 * channel for channel in range(16)]


def model():
    return model_class("tlc5940")(tied={"vprg": 0, "vprg_hv": 0, "dcprg": 0})


def showing(*pictures, latch_ps=100 * NS):
    """Each picture for three cycles of 64 clocks, which come every 14 µs."""
    pins = Stimulus(sclk=0, sin=0, xlat=0, blank=1, gsclk=0).wait(US)
    for picture in pictures:
        pins.shift("sclk", "sin", [0, *serial_bits(picture, 12)]).pulse("xlat", latch_ps)
        for _ in range(3):
            pins.set(blank=0).clock("gsclk", 64).wait(200 * NS).set(blank=1).wait(US)
    return pins.take()


def test_equal_cycles_are_one_frame_and_the_rate_ignores_pauses():
    gallery = analyse(model(), [showing(RAMP, RAMP[::-1])]).gallery
    assert [(frame.steps[0].tolist(), frame.refreshes) for frame in gallery.frames] == [(RAMP, 3), (RAMP[::-1], 3)]
    assert gallery.refresh_hz == pytest.approx(1e6 / 14)
    assert gallery.frames[0].light[0] == pytest.approx(np.array(RAMP) * 0.2 / 13)


def test_only_the_first_frames_are_kept_and_all_are_counted(monkeypatch):
    monkeypatch.setattr(frames, "MAX_FRAMES", 2)
    report = analyse(model(), [showing(*([n] * 16 for n in range(5)))], keep_latches=False)
    assert ([frame.refreshes for frame in report.gallery.frames], report.gallery.frame_count) == ([3, 3], 5)
    assert (report.latches, report.latch_counts) == ([], {"gs": 5})


def test_the_terminal_gives_cause_cure_margin_and_verdict():
    text = format_report(analyse(model(), [showing(RAMP, RAMP, latch_ps=15 * NS)]))
    assert re.search(r"error twh2 at 39.800 µs: .*15 ns.*needs 20 ns.*2 times\n  symptom: .+\n  cure: ", text)
    assert re.search(r"twh2 +20 ns +15 ns +-5 ns .* broken", text)
    assert text.endswith("FAIL: 1 error")
    assert format_report(analyse(model(), [showing(RAMP)])).endswith("PASS: no error")


def test_json_has_the_fixed_keys_and_null_for_unknown():
    write_json(stream := io.StringIO(), analyse(model(), [showing(RAMP[:15])]))
    result = json.loads(stream.getvalue())
    assert (result["format"], result["chip"], result["chain"], result["passed"]) == (1, "tlc5940", 1, False)
    assert result["latches"] == [{"time_ns": 37400.0, "lane": 0, "register": "gs", "values": [*RAMP[:15], None]}]
    assert result["findings"][0].keys() >= {"rule", "severity", "count", "first_ns", "message"}


def test_the_page_stands_alone_pictures_each_finding_and_keeps_names_as_text(tmp_path):
    report = analyse(model(), showing(RAMP, latch_ps=15 * NS).cut(range(0, 80 * US, US)))
    report.source = name = '<img src="x">\x1b[2J'
    report.facts.append(("pins", "</dd><script>alert(1)</script>"))
    write_html(tmp_path / "page.html", report)
    page, tags, parser = (tmp_path / "page.html").read_text("utf-8"), [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed(page)
    names = [tag for tag, _ in tags]
    assert (names.count("script"), names.count("svg"), names.count("img")) == (2, 3, 0)
    assert all("src" not in attributes and attributes.get("href", "#")[0] == "#" for _, attributes in tags)
    assert json.loads(re.search('application/json">(.*?)<', page)[1])["frames"][0]["steps"] == RAMP
    assert name not in format_report(report)
    close, _ = report.excerpts[report.findings[0]]
    assert close.waves["xlat"].times[1:].tolist() == [39_800 * NS, 39_815 * NS]


@pytest.fixture
def written(tmp_path):
    def write(cuts=()):
        trace = showing(RAMP, latch_ps=15 * NS)
        trace = Trace({**trace.waves, "controller.state": Wave.of([0, US], [0, 5])}, trace.end_ps)
        recording = Recording(chip := model(), {"controller.state": 3}, {"controller.state": {5: "SHIFT"}})
        analyse(chip, trace.cut(cuts), recording=recording)
        write_vcd(tmp_path / "out.vcd", recording)
        write_gtkw(tmp_path / "out.gtkw", recording, "out.vcd")
        return trace, {
            var.full_name: list(var.signal)
            for var in pytest.importorskip("pywellen").Waveform(f"{tmp_path}/out.vcd").all_vars()
        }

    return write


def test_the_vcd_holds_pins_light_values_and_findings(written):
    trace, signals = written()
    assert [time for time, _ in signals["tlc5940.sclk"]] == trace.waves["sclk"].times.tolist()
    assert signals["tlc5940.controller.state"] == [(0, 0), (US, 5)]
    assert signals["tlc5940.model.chip0.gs3"][-1] == (39_800 * NS, 12)
    assert signals["tlc5940.model.findings.error_twh2"] == [(0, 0), (39_800 * NS, 1)]
    assert signals["tlc5940.model.chip0.out0"] == [(0, 0)]
    times = [time for time, _ in signals["tlc5940.model.chip0.out3"]]
    assert np.diff(times)[1::2].tolist() == [12 * 200 * NS] * 3


def test_the_vcd_does_not_depend_on_the_batches(written):
    assert written()[1] == written(range(0, 80 * US, 777 * NS))[1]


def test_the_save_file_names_only_real_signals_and_no_folder(written, tmp_path):
    signals = written()[1]
    text = (tmp_path / "out.gtkw").read_text()
    shown = re.findall(r"tlc5940\.[\w.]+", text)
    assert set(shown) == set(signals)
    assert "/" not in text
    assert (tmp_path / "out.controller.state.txt").read_text() == "5 SHIFT\n"


def test_a_cycle_that_the_end_cuts_short_is_no_new_frame():
    whole = showing(RAMP)
    gallery = analyse(model(), [next(whole.cut([whole.end_ps - 9 * US]))]).gallery
    assert (gallery.frame_count, gallery.refreshes) == (1, 3)
