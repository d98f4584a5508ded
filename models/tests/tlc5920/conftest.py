import pytest

from tlcmodels import NS, US, Stimulus


class Scanner(Stimulus):
    """Drives a TLC5920 with time to spare. Bit n of a word is channel n."""

    def __init__(self, chain=1, **initial):
        super().__init__(**{**dict(sclk=0, sin=0, latch=0, blank=1, csel=0, dsel_n=0), **initial})
        self._bits = 16 * chain
        self.wait(US)

    def send(self, word):
        return self.shift("sclk", "sin", [word >> n & 1 for n in reversed(range(self._bits))])

    def load(self, word):
        return self.send(word).pulse("latch")

    def row(self, row):
        return self.set(csel=row & 7, dsel_n=row >> 3)

    def light(self, ps=10 * US):
        return self.set(blank=0).wait(ps).set(blank=1)

    def scan(self, words, ps=10 * US):
        for row, word in enumerate(words):
            self.load(word).row(row).wait(120 * NS).light(ps)
        return self.wait(US)


@pytest.fixture
def scanner():
    return Scanner
