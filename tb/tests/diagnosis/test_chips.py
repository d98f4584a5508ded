"""The rules on a whole recording hold for every chip, and wherever the recording is cut into batches."""

import numpy as np
import pytest

from tlcbench.diagnosis import Verdict
from tlcbench.report import analyse
from tlcmodels import MS, NS, US, Severity, Stimulus, Trace, Wave, X, model_class

SAMPLE_PS = 50 * NS
CHIPS = ["tlc5940", "tlc5941", "tlc5942", "tlc5911", "tlc5920"]
PWM_CHIPS = CHIPS[:-1]


class Bench:
    """Eight frames for one chip, each shifted and latched in the dark and then shown."""

    def __init__(self, chip, *, clocks=None, stalls=(), idle=0):
        self.chip, described = chip, model_class(chip)()
        self.link, self.counted = described.links[0], described.grayscale_clock
        link, top = self.link, 2 ** described.registers[self.link.register] - 1
        pins = Stimulus(**{self.counted or link.clock: 0, link.data: 0, link.latch: 0, link.clock: idle}, blank=1)
        for frame in range(8):
            values = [(top - 1 - frame) if n % 3 else 0 for n in range(16)] if top > 1 else [frame & 1, 1, 0, 0] * 4
            bits = [value >> bit & 1 for value in values for bit in reversed(range(link.depth // 16))]
            pins.wait(20 * US).shift(link.clock, link.data, bits if link.depth > 16 else values, 400 * NS, idle=idle)
            pins.wait(US).pulse(link.latch, 400 * NS).wait(US).set(blank=0).wait(US)
            if self.counted:
                pins.clock(self.counted, 100).wait(MS * (frame in stalls))
                pins.clock(self.counted, (clocks or top + 1) - 100)
            pins.wait(US if self.counted else 200 * US).set(blank=1)
        self.trace = pins.wait(US).take()

    def rewire(self, pin, wave):
        self.trace = Trace({**self.trace.waves, pin: wave}, self.trace.end_ps)
        return self

    def stick(self, pin, level):
        return self.rewire(pin, Wave.of([0], [level]))

    def spike(self, pin, clock):
        edges = self.trace.waves[clock].times
        starts = np.sort(np.random.default_rng(1).choice(edges[2:-2:2], 9, replace=False))
        flips = np.sort(np.concatenate([self.trace.waves[pin].times, starts, starts + SAMPLE_PS]))
        return self.rewire(pin, Wave.of(flips, (np.arange(len(flips)) + self.trace.waves[pin].values[0]) % 2))

    def report(self, cuts=(), *, diagnose=True, **options):
        absent = {n: pin for n, pin in model_class(self.chip)().inputs.items() if n not in self.trace.waves}
        model = model_class(self.chip)(
            **{"resolution_ps": SAMPLE_PS, "from_power_up": False, **options},
            tied={name: pin.default for name, pin in absent.items() if pin.default is not None},
            unseen=[name for name, pin in absent.items() if pin.default is None],
        )
        return analyse(model, self.trace.cut(cuts), diagnose=diagnose)


@pytest.mark.parametrize("chip", CHIPS)
def test_a_good_board_has_no_cause(chip):
    report = Bench(chip).report()
    assert (report.verdict, report.cause) == (Verdict.PASS, None)


@pytest.mark.parametrize(
    ("chip", "role", "level"),
    [
        *((chip, role, level) for chip in CHIPS for role, level in (("blank", 1), ("latch", 0), ("clock", 0))),
        *((chip, role, level) for chip in PWM_CHIPS for role, level in (("blank", 0), ("counted", 1))),
        *((chip, "latch", 1) for chip in ("tlc5940", "tlc5942")),
    ],
)
def test_a_stuck_pin_is_named_as_a_fault_of_the_wiring(chip, role, level):
    bench = Bench(chip)
    pin = {"blank": "blank", "latch": bench.link.latch, "clock": bench.link.clock, "counted": bench.counted}[role]
    report = bench.stick(pin, level).report()
    assert (report.verdict, report.cause.name, report.cause.kind) == (Verdict.FAIL, "stuck-pin", "wiring")
    assert report.cause.evidence.startswith(f"{pin.upper()} stays {('low', 'high')[level]}")
    assert [found.name for found in report.findings].count("stuck-pin") == 1


@pytest.mark.parametrize(("pin", "level"), [("blank", 0), ("latch", 1)])
def test_a_chip_without_pwm_may_have_these_tied(pin, level):
    report = Bench("tlc5920").stick(pin, level).report()
    assert report.passed and "stuck-pin" not in {found.name for found in report.findings}


def test_a_test_that_only_loads_registers_is_no_dead_board_outside_check():
    assert Bench("tlc5940").stick("blank", 1).report(diagnose=False).passed


@pytest.mark.parametrize("chip", CHIPS)
def test_data_that_never_leaves_low_cannot_pass(chip):
    bench = Bench(chip)
    report = bench.stick(bench.link.data, 0).report()
    assert (report.verdict, report.cause.name) == (Verdict.INCONCLUSIVE, "no-data")


@pytest.mark.parametrize("chip", CHIPS)
def test_spikes_on_the_latch_are_noise(chip):
    bench = Bench(chip)
    cause = bench.spike(bench.link.latch, bench.link.clock).report().cause
    assert (cause.name, cause.evidence.split()[0]) == ("noisy-pin", bench.link.latch.upper())


def test_long_latches_of_any_width_with_one_clock_under_them_are_no_open_wire():
    bench = Bench("tlc5940")
    latch, rises = bench.trace.waves["xlat"], bench.trace.waves["sclk"].times[1::2]
    times = latch.times.copy()
    times[2::2] += 20 * US * np.arange(1, 9)
    times[3] = rises[2 * 192 - 1] - SAMPLE_PS
    names = {found.name for found in bench.rewire("xlat", Wave(times, latch.values)).report().findings}
    assert "clock-during-latch" in names and "noisy-pin" not in names


@pytest.mark.parametrize("chip", PWM_CHIPS)
def test_a_pause_flickers_only_if_some_cycles_lack_it(chip):
    stalled = Bench(chip, stalls=(2, 5)).report().cause.finding
    assert (stalled.name, stalled.severity, stalled.count) == ("stalled-clock", Severity.WARNING, 2)
    assert Bench(chip, stalls=range(8)).report().cause is None


@pytest.mark.parametrize("chip", PWM_CHIPS)
def test_a_quarter_of_a_cycle_is_short_and_a_half_is_a_habit(chip):
    full = 1024 if chip == "tlc5911" else 4096
    assert Bench(chip, clocks=full // 4).report(resolution_ps=0).cause.name == "short-cycle"
    assert Bench(chip, clocks=full // 2).report().cause is None


@pytest.mark.parametrize("chip", ["tlc5940", "tlc5920"])
def test_data_that_changes_as_the_clock_rises_is_the_wrong_spi_mode(chip):
    cause = Bench(chip, idle=1).report(resolution_ps=0).cause
    assert cause.name == "spi-mode" and "mode 2" in cause.summary


def test_a_chip_without_eeprom_needs_its_dot_correction():
    assert Bench("tlc5941").report(from_power_up=True).cause.name == "dc-never-written"
    assert Bench("tlc5940").report(from_power_up=True).cause is None


def test_the_diagnosis_does_not_depend_on_the_batches():
    bench = Bench("tlc5940", stalls=(2, 5)).spike("xlat", "sclk")
    whole = bench.report()
    assert {"noisy-pin", "stalled-clock"} <= {found.name for found in whole.findings}
    for seed in range(3):
        cuts = np.random.default_rng(seed).integers(1, bench.trace.end_ps, 150).tolist()
        assert bench.report(cuts).diagnosis == whole.diagnosis


def test_a_gap_in_the_capture_is_no_stall_and_no_other_device():
    bench, start, end = Bench("tlc5940"), 2000 * US, 2900 * US
    waves = {}
    for pin, wave in bench.trace.waves.items():
        before, (missed, after) = wave.split(start)[0], wave.split(end + 1)
        waves[pin] = Wave.join([before, Wave.of([start, end], [X, missed.values[-1]]), after])
    bench.trace = Trace(waves, bench.trace.end_ps, (start,))
    report = bench.report()
    assert (report.verdict, report.cause) == (Verdict.PASS, None)
