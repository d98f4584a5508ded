"""The Verilog and Python models agree on latches, light, outputs and violations."""

import shutil
from dataclasses import replace

import pytest

from tlcbench.controllers import CONTROLLERS, has_controller
from tlcbench.integrations.chip_models import model_of
from tlcbench.sim.runners.verilator_install import find_verilator
from tlcbench.suites import load_suite
from tlcmodels import CHIPS, US, Severity, Stimulus, Trace
from tlcmodels.registry import family_name

from . import board
from .agreement import Unknowns, disagreements, python_run, violations
from .board import Traffic, play
from .traffic import Manner, random_traffic, regression_traffic

pytestmark = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")

FAMILIES = list(dict.fromkeys(map(family_name, CHIPS)))
# What the sign-off's seeds take turns with, besides the default options.
OPTIONS = {
    "tlc5940": [{"lod_sampling": "text"}, {"initial_eeprom_writes": 49}],
    "tlc5911": [{"wdcap_pf": 0}],
    "tlc5920": [{"rows": 16, "chain": 2, "segment_ma": 30}, {"rows": 16, "chain": 3}],
    "tlc5947": [{"oscillator_hz": 2_400_000}, {"oscillator_hz": 5_600_000}],
    "tlc5971": [{"oscillator_hz": 7_000_000}, {"oscillator_hz": 12_000_000}],
}
QUICK = [Manner.TIGHT, Manner.BROKEN, Manner.FLOATING]
SEEDS, VARIANT_SEEDS = 6, 1


def differences(traffic, manner, folder):
    unknowns = Unknowns.SAME if manner is Manner.TIGHT else Unknowns.ANY_IN_THE_LIGHT
    return disagreements(traffic, play(traffic, folder), unknowns)


@pytest.mark.parametrize(
    ("chip", "manner", "chain"),
    [
        *((chip, manner, 1 + (manner is Manner.TIGHT)) for chip in FAMILIES for manner in QUICK),
        *((chip, Manner.BROKEN, 1) for chip in CHIPS if chip not in FAMILIES),
    ],
)
def test_they_agree_on_random_pins(chip, manner, chain, tmp_path):
    traffic = random_traffic(chip, 0, manner, 14, chain=chain)
    assert differences(traffic, manner, tmp_path) == []


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_they_agree_on_the_smoke_test(chip, tmp_path):
    traffic = regression_traffic(chip, "smoke", tmp_path / "job", 8000)
    assert differences(traffic, Manner.TIGHT, tmp_path) == []


@pytest.mark.parametrize("chip", FAMILIES)
def test_they_agree_on_a_pin_that_is_never_driven(chip, tmp_path):
    traffic = random_traffic(chip, 0, Manner.TIGHT, 0)
    clock = traffic.model().links[0].clock
    traffic.trace = Trace(
        {pin: wave for pin, wave in traffic.trace.waves.items() if pin != clock}, traffic.trace.end_ps
    )
    run = play(traffic, tmp_path)
    assert f"{clock.upper()} has never been driven" in run.printed
    assert list(violations(python_run(traffic)[0], run)) == []


@pytest.mark.parametrize(("frames", "rule"), [(2, "missing-pause"), (8, "missing-pause"), (0.5, "short-frame")])
def test_they_agree_on_a_tlc5971_that_never_latches(frames, rule, tmp_path):
    pins = Stimulus(scki=0, sdti=0).wait(US).clock("scki", int(224 * frames)).wait(0 if frames > 1 else 9 * US)
    traffic = Traffic("tlc5971", {}, pins.take())
    run = play(traffic, tmp_path)
    assert run.errors(0).keys() == {rule}
    assert list(violations(python_run(traffic)[0], run)) == []


@pytest.mark.parametrize(
    ("file", "old", "new", "found"),
    [
        ("tlc5942_model.v", "gs_latch = gs_port.stages;", "gs_latch = gs_port.stages << 1;", "gs["),
        ("tlc5942_model.v", "count[11:0] <= gs[n]", "count[11:0] < gs[n]", "light of chip 0"),
        ("tlc5942_model.v", "{lod, tef}", "{tef, lod}", "gssout at"),
        ("tlc5942_checks.v", "64'd100000;  // tsu2: xgslat", "64'd100001;  // tsu2: xgslat", "only Verilog reports"),
    ],
)
def test_a_bug_in_a_model_is_a_disagreement(file, old, new, found, tmp_path, monkeypatch):
    model = model_of("tlc5942")
    files = [tmp_path / path.name for path in model.files]
    for source, copy in zip(model.files, files, strict=True):
        text = source.read_text("utf-8")
        assert source.name != file or text.count(old) == 1
        copy.write_text(text.replace(old, new) if source.name == file else text, "utf-8")
    monkeypatch.setattr(board, "model_of", lambda _: replace(model, files=files))
    traffic = random_traffic("tlc5942", 0, Manner.TIGHT, 14)
    assert any(line.startswith(found) for line in differences(traffic, Manner.TIGHT, tmp_path))


@pytest.mark.signoff
@pytest.mark.parametrize("chip", CHIPS)
def test_they_agree_on_many_seeds_that_break_and_just_meet_every_limit(chip, tmp_path):
    choices = [{}, {"chain": 2}, {}, *OPTIONS.get(family_name(chip), [])]
    limits, broken, just_met, found = set(), set(), set(), []
    for seed in range(1, 1 + (SEEDS if chip in FAMILIES else VARIANT_SEEDS)):
        for manner in Manner:
            traffic = random_traffic(chip, seed, manner, 40, **choices[seed % len(choices)])
            found += [f"seed {seed}, {manner.value}: {line}" for line in differences(traffic, manner, tmp_path)]
            model, _ = python_run(traffic)
            limits |= {limit.rule.name for limit in model.limits if limit.rule.severity is Severity.ERROR}
            broken |= model.findings.names(Severity.ERROR)
            just_met |= {name for name, margin in model.margins.items() if margin.slack_ps == 0}
    if chip in FAMILIES:
        found += [f"{name} was never broken" for name in limits - broken]
        found += [f"{name} was never just met" for name in limits - just_met]
    assert not found, "\n".join(found)


def regression_cases():
    for chip in filter(has_controller, CHIPS):
        cases = load_suite(chip).cases
        yield from ((chip, case.name) for case in cases if not (case.breakage or case.wrap or case.long))


@pytest.mark.signoff
@pytest.mark.parametrize(("chip", "case"), list(regression_cases()))
def test_they_agree_on_the_regression(chip, case, tmp_path):
    traffic = regression_traffic(chip, case, tmp_path / "job", 30_000)
    assert disagreements(traffic, play(traffic, tmp_path), Unknowns.FEWER_IN_VERILOG) == []


@pytest.mark.signoff
@pytest.mark.skipif(not find_verilator(), reason="needs Verilator")
@pytest.mark.parametrize("chip", FAMILIES)
def test_they_agree_on_verilator(chip, tmp_path):
    traffic = random_traffic(chip, 0, Manner.TIGHT, 40)
    traffic.options.pop("pll_on_xgsout", None)  # Verilator cannot show the X before the lock.
    run = play(traffic, tmp_path, "verilator")
    assert disagreements(traffic, run, Unknowns.FEWER_IN_VERILOG) == []
