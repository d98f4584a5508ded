"""A board of TLC5911s that tests drive by hand."""

import pytest

from tlcmodels import NS, Stimulus
from tlcmodels.tlc5911 import Tlc5911
from tlcmodels.tlc5911.datasheet import PINS

RSEL = {"gs": 0b00, "bc": 0b01, "dc": 0b10}


class Board(Stimulus):
    """Starts blanked with every input driven, and with BCENA and DCENA low unless a test raises them."""

    def __init__(self, **levels):
        usual = {pin.name: pin.default for pin in PINS if pin.default is not None}
        usual |= {"din": 0, "xlatch": 0, "blank": 1, "bcena": 0, "dcena": 0} | levels
        self.dclk_idle, self.gsclk_idle = int(usual["dpol"] == 0), int(usual["gspol"] == 0)
        super().__init__(**{"dclk": self.dclk_idle, "gsclk": self.gsclk_idle} | usual)
        self.wait(1000 * NS)

    def send(self, values):
        """Values in channel order, on port A."""
        return self.shift("dclk", "din", reversed(list(values)), idle=self.dclk_idle)

    def write(self, register, values):
        return self.set(rsel=RSEL[register]).send(values).pulse("xlatch")

    def write_b(self, values):
        return self.shift("dcclk", "dcdin", reversed(list(values))).pulse("xdclat")

    def count(self, clocks, period_ps=200 * NS):
        return self.clock("gsclk", clocks, period_ps, idle=self.gsclk_idle)

    def cycle(self, clocks=1024, period_ps=200 * NS):
        return self.set(blank=0).count(clocks, period_ps).wait(100 * NS).set(blank=1).wait(1000 * NS)

    def done(self):
        return self.wait(3000 * NS).take()

    def run(self, **options):
        """Returns the model and all that it gave."""
        chip = Tlc5911(**options)
        return chip, chip.run(self.done())


@pytest.fixture
def board():
    return Board


@pytest.fixture
def changes():
    """changes(result, pin, since_ps=0) -> [(time, value)]"""

    def listed(result, pin, since_ps=0):
        wave = result.outputs[pin].split(since_ps)[1]
        return list(zip(wave.times.tolist(), wave.values.tolist(), strict=True))

    return listed
