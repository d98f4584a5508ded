import random

import pytest

from tlcmodels import NS, US, Stimulus, X, Z, serial_bits


class Driver(Stimulus):
    """A slow, correct driver. It starts blanked, in grayscale mode, with the EEPROM selected."""

    def __init__(self, **levels):
        idle = {"sclk": 0, "sin": 0, "xlat": 0, "blank": 1, "gsclk": 0, "vprg": 0, "vprg_hv": 0, "dcprg": 0}
        super().__init__(**{pin: level for pin, level in (idle | levels).items() if level is not None})
        self.wait(US)

    def send(self, values, bits=12):
        return self.shift("sclk", "sin", serial_bits(values, bits))

    def latch(self):
        return self.pulse("xlat")

    def grayscale(self, values):
        return self.send(values).latch().clock("sclk", 1)

    def dot_correction(self, values):
        return self.wait(US).set(vprg=1).send(values, 6).latch().set(vprg=0).wait(US)

    def light(self, clocks):
        """Begins a cycle. Its first GSCLK rise is 100 ns from now, and the period is 200 ns."""
        return self.set(blank=0).clock("gsclk", clocks)

    def cycle(self, clocks=4096):
        return self.light(clocks).set(blank=1).wait(US)

    def program(self, setup_ps=10**9, write_ps=20 * 10**9, hold_ps=10**9):
        self.set(vprg=1, dcprg=0).wait(US).set(vprg_hv=1).wait(setup_ps).set(dcprg=1).wait(write_ps)
        return self.set(dcprg=0).wait(hold_ps).set(vprg_hv=0).wait(US).set(vprg=0).wait(US)


def _random_activity(seed, chain, lanes, *, legal):
    rng, d = random.Random(seed), Driver()

    def frame(bits):
        if legal or rng.random() < 0.5:
            # Small values, so that outputs turn off within short cycles.
            words = [serial_bits([rng.randrange(40) for _ in range(16 * chain)], bits) for _ in range(lanes)]
            sent = [sum(bit << lane for lane, bit in enumerate(column)) for column in zip(*words, strict=True)]
        else:
            sent = [rng.randrange(2**lanes) for _ in range(rng.randrange(1, 500))]
        return d.shift("sclk", "sin", sent, 40 * NS)

    def glitch():
        pin = rng.choice(["sclk", "sin", "xlat", "blank", "gsclk", "vprg", "vprg_hv", "dcprg"])
        d.set(**{pin: rng.choice([0, 1, 1, 1, X, Z])}).wait(rng.choice([0, 1, 9 * NS, 100 * NS]))
        rng.choice(actions)()
        d.set(**{pin: 0}).wait(rng.choice([0, 1, 100 * NS]))

    actions = [
        lambda: frame(12).latch().clock("sclk", 1),
        lambda: (d.wait(US).set(vprg=1), frame(6).latch().set(vprg=0).wait(US)),
        lambda: d.set(blank=0).wait(20 * NS).clock("gsclk", rng.randrange(1, 50), rng.choice([33_334, 300 * NS])),
        lambda: d.set(blank=0).clock("gsclk", rng.randrange(1, 30)),
        lambda: d.set(blank=1).wait(rng.choice([20 * NS, 2 * US])),
        lambda: d.set(dcprg=rng.randrange(2)).wait(10 * NS),
    ]
    for _ in range(30):
        rng.choice(actions if legal else [*actions, glitch, glitch, glitch])()
    trace = d.wait(3 * US).take()
    faults = []
    for _ in range(4):
        channel, chip = rng.randrange(16 * chain * lanes), rng.randrange(chain * lanes)
        start, end = sorted(rng.randrange(trace.end_ps - 1) for _ in range(2))
        faults += [(start // 4, lambda m, c=channel: m.set_open(c)), (end, lambda m, c=channel: m.set_open(c, False))]
    start = rng.randrange(trace.end_ps // 2)
    faults += [(start, lambda m: m.set_temperature(chip, 170)), (start + 9 * US, lambda m: m.set_temperature(chip, 25))]
    faults += [(start // 2, lambda m: m.set_cut(chip, 1)), (start + 1, lambda m: m.set_cut(chip, None))]
    return trace, faults


@pytest.fixture
def driver():
    return Driver


@pytest.fixture
def random_activity():
    """random_activity(seed, chain, lanes, legal=...) -> (trace, faults)"""
    return _random_activity
