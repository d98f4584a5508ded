from functools import partial

import pytest

from tlcmodels import NS, US
from tlcmodels.tlc5940 import Tlc5940

OPTIONS = [
    {"chain": 1, "lanes": 1},
    {"chain": 2, "lanes": 1, "lod_sampling": "text", "xerr_delay_ps": 500 * NS},
    {"chain": 2, "lanes": 3, "fast_outputs": True},
    {"chain": 1, "lanes": 2, "from_power_up": False, "resolution_ps": 10 * NS},
]


def scenario(seed, random_activity, *, legal):
    options = OPTIONS[seed % len(OPTIONS)]
    return partial(Tlc5940, **options), *random_activity(seed, options["chain"], options["lanes"], legal=legal)


@pytest.mark.parametrize("legal", [True, False])
@pytest.mark.parametrize("seed", range(8))
def test_results_do_not_depend_on_where_batches_are_cut(seed, legal, random_activity, same_however_cut):
    make, trace, faults = scenario(seed, random_activity, legal=legal)
    chip, result = same_however_cut(make, trace, seed, faults)
    assert result.latches
    assert result.cycles
    assert bool(chip.findings.errors) != legal


@pytest.mark.parametrize("seed", range(4))
def test_every_output_change_is_forecast(seed, random_activity, closed_loop):
    closed_loop(*scenario(seed, random_activity, legal=True))


@pytest.mark.parametrize(("faults", "most"), [([], 8), ([(0, lambda chip: chip.set_open(3))], 16)])
def test_a_frame_at_full_speed_needs_few_feeds(faults, most, driver, closed_loop):
    d = driver().send([2000] * 16).latch().set(blank=0).wait(US).clock("gsclk", 4096, 33_334).set(blank=1).wait(US)
    assert closed_loop(Tlc5940, d.take(), faults) <= most


def test_the_closed_loop_check_catches_a_forecast_that_runs_past_the_status_load(driver, closed_loop):
    class Overconfident(Tlc5940):
        def _clocked(self):
            due, self._serial.status_due = self._serial.status_due, False
            clocked, self._serial.status_due = super()._clocked(), due
            return clocked

    with pytest.raises(AssertionError, match="not as forecast"):
        closed_loop(Overconfident, driver().grayscale([4095] * 16).take())


def test_the_batch_check_catches_a_model_that_forgets_between_batches(driver, same_however_cut):
    class Forgetful(Tlc5940):
        def feed(self, trace):
            self._serial.spoil()
            return super().feed(trace)

    with pytest.raises(AssertionError, match="depend on where"):
        same_however_cut(Forgetful, driver().grayscale([5] * 16).take(), 0)
