"""Doubts, the verdict and the cause, and the hint on the latched values."""

import io
import json

import numpy as np
import pytest

from tlcbench.diagnosis import Doubt, Verdict
from tlcbench.diagnosis.values import find_odd_values
from tlcbench.report import analyse, format_report, write_json
from tlcmodels import NS, US, Latch, Stimulus, model_class, serial_bits


def report_of(*doubts, bits=192, latch_ps=100 * NS):
    pins = Stimulus(sclk=0, sin=0, xlat=0, blank=1, gsclk=0).wait(US)
    pins.shift("sclk", "sin", serial_bits(range(16), 12)[-bits:]).pulse("xlat", latch_ps)
    report = analyse(model_class("tlc5940")(tied={"vprg": 0, "vprg_hv": 0, "dcprg": 0}), [pins.take()])
    report.doubts += doubts
    return report


BLIND = Doubt("time-base", "the unit is unknown", "give it", excuses="all")
CHAIN = Doubt("chain", "the chain may be shorter", "give --chain", blocks_pass=False, excuses={"short-frame"})


@pytest.mark.parametrize(
    ("doubts", "fault", "status", "cause"),
    [
        ((), {}, 0, None),
        ((), {"bits": 180}, 1, "short-frame"),
        ((BLIND,), {}, 3, "time-base"),
        ((BLIND,), {"latch_ps": NS}, 3, "time-base"),
        ((CHAIN,), {}, 0, None),
        ((CHAIN,), {"bits": 180}, 3, "chain"),
        ((CHAIN,), {"bits": 180, "latch_ps": NS}, 1, "twh2"),
    ],
)
def test_a_doubt_decides_only_where_it_could_change_the_verdict(doubts, fault, status, cause):
    report = report_of(*doubts, **fault)
    write_json(stream := io.StringIO(), report)
    result = json.loads(stream.getvalue())
    assert report.verdict.exit_status == status
    assert (result["verdict"], result["passed"]) == ({0: "pass", 1: "fail", 3: "inconclusive"}[status], status == 0)
    assert (result["cause"] and result["cause"]["rule"]) == cause
    assert any(found["severity"] == "error" for found in result["findings"]) == (status == 1)
    lines = format_report(report).splitlines()
    assert lines[0].startswith(report.verdict.name) and lines[-1].startswith(report.verdict.name)


def test_a_doubt_that_decides_nothing_is_still_told():
    report = report_of(CHAIN)
    assert (report.verdict, report.not_checked) == (Verdict.PASS, ["the chain may be shorter; give --chain"])


def hints(bits):
    values = (np.reshape(bits, (-1, 12)) @ (1 << np.arange(12)[::-1]))[::-1]
    return [suspect.summary for suspect in find_odd_values([Latch(0, 0, "gs", values)], 12)]


FADE = np.array(serial_bits([3000 - 37 * n for n in range(32)], 12))


@pytest.mark.parametrize(
    ("bits", "looks"),
    [
        (FADE.reshape(-1, 2, 8)[:, ::-1], "byte-swapped in groups of 2"),
        (FADE.reshape(-1, 4, 8)[:, ::-1], "byte-swapped in groups of 4"),
        (FADE.reshape(-1, 8)[:, ::-1], "bit-reversed in each byte"),
        (np.append(FADE[8:], [1, 0] * 4), "shifted by 8"),
    ],
)
def test_bits_in_the_wrong_order_are_named(bits, looks):
    (hint,) = hints(bits)
    assert looks in hint


def test_ordinary_pictures_get_no_hint():
    rng, at = np.random.default_rng(0), np.arange(32)
    for _ in range(20):
        for values in (
            rng.integers(0, 4096, 32),
            rng.integers(0, 256, 32) << 4,
            rng.integers(0, 256, 32) * 4095 // 255,
            rng.integers(0, 2, 32) * rng.integers(4096),
            np.resize(rng.integers(0, 4096, 3), 32),
            (at * rng.integers(600)) % 4096,
            (4095 * np.sin(at / rng.uniform(1, 9)) ** 2).astype(int),
        ):
            assert hints(serial_bits(values.tolist(), 12)) == [], values
