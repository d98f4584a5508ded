import pytest

from tlcmodels import US, Stimulus, serial_bits


class Driver(Stimulus):
    """Drives a TLC5942 with time to spare. A single value stands for all 16 channels."""

    def __init__(self, **initial):
        super().__init__(**{**dict(gssclk=0, gssin=0, xgslat=0, blank=1, dcsclk=0, dcsin=0, xdclat=0), **initial})
        self.wait(US)

    def send_gs(self, values):
        return self.shift("gssclk", "gssin", serial_bits(_channels(values), 12))

    def gs(self, values):
        return self.send_gs(values).pulse("xgslat")

    def dc(self, values):
        return self.shift("dcsclk", "dcsin", serial_bits(_channels(values), 7)).pulse("xdclat")

    def load(self, values):
        return self.dc([127] * len(_channels(values))).gs(values)

    def cycle(self, clocks=4096, **options):
        return self.set(blank=0).clock("gssclk", clocks, **options).set(blank=1).wait(US)


def _channels(values):
    return [values] * 16 if isinstance(values, int) else list(values)


@pytest.fixture
def driver():
    return Driver
