"""Checks that every chip model has to pass, as fixtures.

`make` builds a fresh model. `faults` is a list of (time_ps, function of the model), such as
`(5 * US, lambda chip: chip.set_open(3))`.
"""

import random
from dataclasses import fields

import numpy as np
import pytest

from tlcmodels import CHIPS, US, Findings, Pulses, Severity, Stimulus, Update, Wave, model_class, serial_bits
from tlcmodels.pins import PinWindow, Role
from tlcmodels.trace import NO_CHANGES, Trace, all_x
from tlcmodels.units import NEVER


def _between(trace, start_ps, end_ps):
    return Trace({pin: wave.split(end_ps)[0].split(start_ps)[1] for pin, wave in trace.waves.items()}, end_ps)


def _inject(model, faults):
    due = [fault for time, fault in faults if time == model.now_ps]
    for fault in due:
        fault(model)
    return bool(due)


def _run(model, trace, cuts=(), faults=()):
    result = Update()
    for batch in trace.cut([*cuts, *(time for time, _ in faults if time)]):
        if batch.end_ps > model.now_ps:
            _inject(model, faults)
            result.extend(model.feed(batch))
    result.extend(model.finish())
    return result


def _spells(pulses):
    columns = (np.nan_to_num(getattr(pulses, f.name), nan=-1).tolist() for f in fields(Pulses))
    return sorted(zip(*columns, strict=True))


def _outcome(model, result):
    return {
        "latches": [(x.time_ps, x.lane, x.register, x.values.tolist()) for x in result.latches],
        "cycles": [(c.start_ps, c.end_ps, c.clocks, c.row, c.complete, c.steps.tolist()) for c in result.cycles],
        "light": [_spells(cycle.pulses) for cycle in result.cycles],
        "outputs": {pin: np.column_stack((w.times, w.values)).tolist() for pin, w in result.outputs.items()},
        "findings": [(f.name, f.severity, f.first_ps, f.count, f.message) for f in model.findings],
        "margins": {rule: (m.measured_ps, m.time_ps) for rule, m in model.margins.items()},
    }


def _assert_same(outcome, expected):
    for key in expected:
        assert outcome[key] == expected[key], f"the {key} depend on where the batches are cut"


def _same_however_cut(make, trace, seed, faults=(), cuts=40):
    rng = random.Random(seed)
    model = make()
    expected = _outcome(model, result := _run(model, trace, faults=faults))
    # Cuts at and just after changes find the most, and a pin at a time so that rare ones get their share.
    busy = [wave.times for wave in trace.waves.values() if len(wave)]
    times = [int(rng.choice(rng.choice(busy))) + rng.randint(0, 1) for _ in range(cuts)]
    times += [rng.randrange(trace.end_ps) for _ in range(cuts // 4)]
    other = make()
    _assert_same(_outcome(other, _run(other, trace, times, faults)), expected)
    return model, result


def _play(forecast, inputs, start_ps, end_ps):
    """Follows a forecast as far as it holds. Returns that time and the changes played on each output."""
    end_ps = min(end_ps, forecast.until_ps)
    played = dict(forecast.scheduled)
    for pin, clocked in forecast.clocked.items():
        clock = inputs[clocked.clock]
        edges = clock.rises if clocked.edge else clock.falls
        edges, covered = edges[edges.searchsorted(start_ps) :], len(clocked.values)
        if len(edges) > covered:
            end_ps = min(end_ps, int(edges[covered]) + 1)
        following = Wave(edges[:covered] + clocked.delay_ps, clocked.values[: len(edges)])
        both = Wave.join([played.get(pin, NO_CHANGES), following])
        order = both.times.argsort(kind="stable")
        played[pin] = Wave(both.times[order], both.values[order])
    return end_ps, {pin: wave.split(end_ps)[0] for pin, wave in played.items()}


def _closed_loop(make, trace, faults=(), unplayed=()):
    model, result, feeds = make(), Update(), 0
    inputs = {}
    for name, pin in model.inputs.items():
        wave = NO_CHANGES if name in model.tied else trace.waves.get(name, NO_CHANGES)
        inputs[name] = PinWindow(all_x(pin.width), wave.settled(all_x(pin.width)))
    controls = [inputs[name].times + 1 for name, pin in model.inputs.items() if pin.role is Role.CONTROL]
    stops = np.unique(np.concatenate([[1, trace.end_ps], *controls, *([time, time + 1] for time, _ in faults)]))
    while (now := model.now_ps) < trace.end_ps:
        forecast = model.forecast()
        assert forecast.until_ps > now, f"the forecast at {now} ps has already run out"
        end, played = _play(forecast, inputs, now, int(stops[stops.searchsorted(now, "right")]))
        played = {pin: wave.settled(model.level(pin)) for pin, wave in played.items()}
        _inject(model, faults)
        update = model.feed(_between(trace, now, end))
        for pin in {*played, *update.outputs} - set(unplayed):
            assert played.get(pin, NO_CHANGES) == update.outputs.get(pin, NO_CHANGES), (
                f"{pin} from {now} to {end} ps is not as forecast"
            )
        result.extend(update)
        feeds += 1
    result.extend(model.finish())
    other = make()
    _assert_same(_outcome(model, result), _outcome(other, _run(other, trace, faults=faults)))
    return feeds


def _at_the_limit(make, rule, min_ps, waveform):
    least_ps = min_ps - min_ps // 10_000 if rule.startswith("f") else min_ps
    for gap_ps in {min_ps, least_ps}:
        legal = make()
        legal.run(waveform(gap_ps))
        assert legal.findings.errors == []
        assert (legal.margins[rule].measured_ps, legal.margins[rule].slack_ps) == (gap_ps, 0)
    broken = make()
    broken.run(waveform(least_ps - 1))
    assert broken.findings.names(Severity.ERROR) == {rule}
    assert broken.margins[rule].slack_ps == least_ps - 1 - min_ps


class AnyDriver(Stimulus):
    """Drives whichever chip by its own description: blanked, and with every register but the picture's out of use."""

    def __init__(self, chip, **levels):
        self.chip, self.link = chip, chip.links[0]
        idle = {name: int(name == chip.blank_pin) or pin.default or 0 for name, pin in chip().inputs.items()}
        idle |= {name: 0 for name in ("bcena", "dcena") if name in idle}
        super().__init__(**{pin: level for pin, level in (idle | levels).items() if level is not None})
        self.wait(US)

    def send(self, value=1, clocks=None):
        return self.shift(self.link.clock, self.link.data, [value] * (self.link.depth if clocks is None else clocks))

    def load(self, value=1):
        if self.link.pause:
            return self.packet([0xFFFF * value] * self.chip.channels_per_chip)
        return self.send(value).latch()

    def packet(self, values):
        """For a chip that latches by a pause: lit, repeating on its oscillator, and at full brightness."""
        bits = serial_bits([0x96DFFFFF], 32) + serial_bits(values, 16)
        return self.shift(self.link.clock, self.link.data, bits).latch()

    def latch(self):
        return self.wait(4 * US) if self.link.pause else self.pulse(self.link.latch)

    def light(self, clocks=8):
        self.blank(0)
        if self.chip.grayscale_clock:
            return self.clock(self.chip.grayscale_clock, clocks)
        return self.wait(clocks * US if self.chip.oscillator else US)

    def blank(self, level):
        return self.set(blank=level) if self.chip.blank_pin else self

    def cycle(self, clocks=8):
        return self.light(clocks).wait(US).blank(1).wait(US)


def _said(model, *rules):
    assert model.findings.names() <= {rule.name for rule in model.rules}
    return [(f.severity.value, f.name, f.first_ps, f.count) for f in model.findings if not rules or f.name in rules]


def pytest_configure(config):
    config.addinivalue_line("markers", "latch_pin: `any_driver` is only the chips that have a latch pin and BLANK")


def pytest_generate_tests(metafunc):
    if "any_driver" in metafunc.fixturenames:
        chips = [name for name in CHIPS if model_class(name).__module__.endswith(".model")]
        if metafunc.definition.get_closest_marker("latch_pin"):
            chips = [name for name in chips if model_class(name).links[0].latch]
        metafunc.parametrize("any_driver", chips, indirect=True)


@pytest.fixture
def any_driver(request):
    """any_driver(**levels) -> AnyDriver, once for each chip that is no variant. `any_driver.chip` is its model."""

    def make(**levels):
        return AnyDriver(make.chip, **levels)

    make.chip = model_class(request.param)
    make.link = make.chip.links[0]
    return make


@pytest.fixture(autouse=True)
def every_finding_can_be_reported(monkeypatch):
    """Whatever a test provokes must have a time, a count, and the texts that a report prints."""
    add = Findings.add

    def checked(self, rule, time_ps, message, *count):
        assert all(isinstance(text, str) and text for text in (message, rule.source, rule.symptom, rule.cure))
        assert "None" not in message
        assert isinstance(rule.severity, Severity)
        assert 0 <= time_ps < NEVER
        assert all(each > 0 for each in count)
        add(self, rule, time_ps, message, *count)

    monkeypatch.setattr(Findings, "add", checked)


@pytest.fixture
def said():
    """said(model, *rules) -> [(severity, rule, time_ps, count)], of those rules or of all."""
    return _said


@pytest.fixture
def run_with_faults():
    """run_with_faults(model, trace, faults) -> Update, finished."""
    return lambda model, trace, faults: _run(model, trace, faults=faults)


@pytest.fixture
def same_however_cut():
    """same_however_cut(make, trace, seed, faults=(), cuts=40) -> (model, Update) of the uncut run."""
    return _same_however_cut


@pytest.fixture
def closed_loop():
    """closed_loop(make, trace, faults=(), unplayed=()) -> the number of feeds.

    Feeds the model only when a simulator would, plays its forecasts in between, and fails unless they came true.
    `unplayed` names the outputs that have no forecast.
    """
    return _closed_loop


@pytest.fixture
def at_the_limit():
    """at_the_limit(make, rule, min_ps, waveform), where waveform(gap_ps) is a Trace with that interval in it.

    At `min_ps` there must be no error and no slack; 1 ps less must break that rule and no other. A
    frequency, whose rule begins with f, may be 100 ppm high.
    """
    return _at_the_limit
