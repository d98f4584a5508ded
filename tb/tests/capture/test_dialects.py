"""One waveform, in every format and dialect and with any bit ranges and start, gets the same latches and verdict."""

import random
import shutil

import numpy as np
import pytest

from tb.tests.capture.dialects import DIALECTS, STEP_NS, Samples
from tlcbench import tables
from tlcbench.capture.readers import dsview_source, source, vcd_source
from tlcmodels import NS

FAULTS = {"none": set(), "short frame": {"short-frame"}, "cut off at the start": set()}


def waveform(driver, files, pick, fault):
    """A TLC5940 chain's samples, with the values of its whole latches."""
    chips = pick.randint(1, 2)
    frames = [[pick.getrandbits(12) for _ in range(16 * chips)] for _ in range(4)]
    bench = driver().wait(5000 * NS).show(*frames[:2])
    bench.send(frames[2][: -1 if fault == "short frame" else None], lead=1).pulse("xlat").light()
    trace = bench.load(frames[3], lead=1).light().take()
    start = pick.randrange(9000, 20000, STEP_NS) * NS if fault == "cut off at the start" else 0
    levels = files.levels(trace, np.arange(start, trace.end_ps, STEP_NS * NS))
    order = pick.sample(range(len(trace.waves)), len(trace.waves))
    return [list(trace.waves)[at] for at in order], levels[:, order], frames


@pytest.fixture(scope="module")
def references():
    return {}


@pytest.mark.parametrize("seed", range(len(FAULTS)))
@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_dialect_gives_the_same_latches_and_verdict(
    check, driver, files, tmp_path, monkeypatch, references, dialect, seed
):
    if "fst" in dialect and not shutil.which("vcd2fst"):
        pytest.skip("needs GTKWave's vcd2fst")
    fault = list(FAULTS)[seed % len(FAULTS)]
    names, levels, frames = waveform(driver, files, random.Random(seed), fault)
    samples = Samples(names, levels, random.Random(seed), tmp_path)
    if seed not in references:
        references[seed] = check(files.write("plain", DIALECTS["sigrok session"](samples).content))
    plain = references[seed]
    assert (plain["verdict"], plain.rules("error")) == ("fail" if FAULTS[fault] else "pass", FAULTS[fault])
    assert plain.values()[1::2] == frames[1::2]

    samples.pick = pick = random.Random(f"{dialect} {seed}")
    for module, size in ((vcd_source, "PIECE"), (tables, "_BLOCK"), (source, "BATCH")):
        monkeypatch.setattr(module, size, pick.choice([3001, 50_000]))
    monkeypatch.setattr(dsview_source, "STEP_BYTES", pick.choice([37, 5000]))
    written = DIALECTS[dialect](samples)
    result = check(files.write("no-extension", written.content), *written.flags)
    assert (result["verdict"], result.rules("error"), result["chain"]) == (
        plain["verdict"],
        FAULTS[fault],
        plain["chain"],
    )
    assert result.values() == plain.values()
    ours, theirs = (np.diff([latch["time_ns"] for latch in each["latches"]]) for each in (result, plain))
    assert ours.tolist() == pytest.approx(theirs.tolist(), abs=written.slack_ns)
