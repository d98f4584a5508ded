import pytest

from tlcmodels import NS, US, Stimulus, serial_bits


class Driver(Stimulus):
    def __init__(self, **levels):
        super().__init__(**{"scki": 0, "sdti": 0} | levels)
        self.wait(US)

    @staticmethod
    def packet(gs=(0,) * 12, bc=(127,) * 3, *, command=0x25, outtmg=1, extgck=0, tmgrst=1, dsprpt=1, blank=0):
        """Figure 32."""
        function = [outtmg, extgck, tmgrst, dsprpt, blank]
        return serial_bits([command], 6) + function + serial_bits(bc, 7) + serial_bits(gs, 16)

    def send(self, bits, period_ps=100 * NS):
        return self.shift("scki", "sdti", bits, period_ps)

    def frame(self, *packets):
        """The nearest chip's packet is given first."""
        return self.send([bit for packet in reversed(packets) for bit in packet]).wait(5 * US)

    def load(self, *args, **bits):
        return self.frame(self.packet(*args, **bits))

    def until(self, time_ps):
        return self.wait(time_ps - self.now_ps)

    def run(self, chip):
        return chip.run(self.take())


@pytest.fixture
def driver():
    return Driver
