"""An oscilloscope's voltages become the levels that a chip would see."""

import json
import random

import numpy as np
import pytest

from tlcbench.capture import open_source
from tlcbench.capture.readers.analog import Comparator, Threshold
from tlcbench.capture.readers.source import Tap
from tlcmodels import NS, Trace, Wave

ROWS = 6000
CLOCK = 3.3 * (np.arange(ROWS) // 10 % 2)


def pulses(volts, *starts):
    wave = np.zeros(ROWS)
    for start in starts:
        wave[start : start + 3] = volts
    return wave


def write(files, **channels):
    rows = (",".join([f"{n * 1e-9:.9f}", *(f"{v[n]:.3f}" for v in channels.values())]) for n in range(ROWS))
    return files.write("scope.csv", "\n".join([",".join(["Time [s]", *channels]), *rows]))


def rises(files, other, **options):
    """The source, and the samples at which a channel beside a clock is first high."""
    with open_source(write(files, CH1=CLOCK, CH2=other), **options) as source:
        wave = Trace.join(list(source.read([tap := Tap("2")]))).waves[tap.key]
    return source, (wave.times[wave.values == 1] // NS).tolist()


@pytest.mark.parametrize("seed", range(20))
def test_the_comparator_gives_what_a_plain_loop_gives(seed):
    pick = random.Random(seed)
    volts = [pick.choice([-1, -0.2, -0.1, 0.1, 0.2, 1, float("nan")]) for _ in range(300)]
    level, above, crossed, touched, edges, runts = None, None, 0, False, [], 0
    for time, value in enumerate(volts):
        if np.isnan(value):
            continue
        if (value > 0) != above:
            above, crossed, touched = value > 0, time, True
        if abs(value) >= 0.5 or level is None:
            edges += [(crossed, above)] * (above != level)
            runts += touched and above == level
            level, touched = above, False
    comparator, cuts = Comparator(Threshold(0, 0.5)), sorted(pick.sample(range(1, 300), 60))
    parts = zip(np.split(np.arange(300), cuts), np.split(np.array(volts, float), cuts), strict=True)
    assert Wave.join([comparator.feed(*part) for part in parts]) == Wave.of(*zip(*edges, strict=True))
    assert comparator.runts == runts


def test_noise_on_a_slow_edge_makes_one_edge(files):
    ramp = np.clip((np.arange(ROWS) - 3000) / 60, 0, 3.3) + 0.3 * (-1) ** np.arange(ROWS)
    source, found = rises(files, ramp)
    assert len(found) == 1
    assert 3080 <= found[0] <= 3120
    assert (source.rate_hz, source.doubts) == (10**9, {})


def test_a_rare_pulse_is_found_among_noise_and_crosstalk(files):
    noise = np.random.default_rng(1).normal(0, 0.06, ROWS) + 0.25 * np.diff(CLOCK, prepend=0)
    assert rises(files, pulses(3.3, 5503) + noise)[1] == [5503]
    for level, found in ((0, []), (3.3, [0])):
        source, edges = rises(files, level + noise)
        assert (edges, source.doubts) == (found, {})


def test_each_channel_has_its_own_threshold_and_a_spike_does_not_move_it(files):
    source, found = rises(files, CLOCK / 3.3 * 1.8 + pulses(9, 4012))
    assert (found, source.facts) == (list(range(10, ROWS, 20)), [("threshold", "CH2 0.90 ± 0.27 V")])


def test_a_given_threshold_decides_a_runt(files):
    wave = pulses(3.3, 1000, 3000, 5000) + pulses(1.9, 2000)
    source, found = rises(files, wave)
    assert (found, "1 pulse(s) turned back" in source.facts[0][1]) == ([1000, 3000, 5000], True)
    assert rises(files, wave, thresholds={"ch2": 0.8, "": 2.5})[1] == [1000, 2000, 3000, 5000]


@pytest.mark.parametrize(("wave", "doubt"), [(np.full(ROWS, 1.6), "stays near"), (CLOCK / 10, "only 0.33 V")])
def test_a_channel_without_clear_levels_is_in_doubt_until_a_threshold_is_given(files, wave, doubt):
    assert doubt in rises(files, wave)[0].doubts["2"]
    assert rises(files, wave, thresholds={"CH2": 0.2})[0].doubts == {}


def test_the_report_states_the_thresholds(check, files):
    path = write(files, SCLK=CLOCK, SIN=np.roll(CLOCK, 5), XLAT=pulses(3.3, 3000))
    assert "SCLK 2.00 ±" in check(path, "--threshold=2V", text=True).out
    assert json.loads(check(path).out)["sample_rate_hz"] == 1e9


def test_a_threshold_that_fits_nothing_is_refused(check, files, good):
    assert "no analog channel 'CH9'" in check(write(files, CH1=CLOCK), "--threshold=CH9=1").refusal
    assert "oscilloscope" in check(files.vcd(good), "--threshold=1").refusal
    assert "takes volts" in check(files.vcd(good), "--threshold=high").refusal
