"""Drivers for the pins of chips.v, written from the datasheets. Each shows a list of values for one whole cycle."""

from cocotb.triggers import Timer

from tlcmodels import serial_bits


class Board:
    """A TLC5940, unless a subclass says otherwise."""

    prefix, channels, options = "g_", 16, {}
    low, high = "sclk sin xlat gsclk row", "blank"

    def __init__(self, dut):
        self.dut = dut

    def picture(self, first):
        return [first + channel * 7 % 11 for channel in range(self.channels)]

    async def rest(self):
        await self.set(**dict.fromkeys(self.low.split(), 0), **dict.fromkeys(self.high.split(), 1))
        return self

    async def set(self, **levels):
        for name, level in levels.items():
            self.dut[self.prefix + name].value = level
        await Timer(200, "ns")

    async def pulse(self, name, count=1):
        for level in (1, 0) * count:
            await self.set(**{name: level})

    async def shift(self, clock, data, words):
        for word in words:
            await self.set(**{clock: 0, data: int(word)})
            await self.set(**{clock: 1})
        await self.set(**{clock: 0})

    async def light(self, clock="gsclk", clocks=20):
        await self.set(blank=0)
        await self.pulse(clock, clocks)
        await self.set(blank=1)
        await Timer(2, "us")

    async def load(self, values):
        await self.shift("sclk", "sin", serial_bits(values, 12))
        await self.pulse("xlat")

    async def show(self, values):
        await self.load(values)
        await self.light()

    async def scan(self, picture, rows=None):
        for row in rows or range(len(picture)):
            await self.set(row=1 << row)
            await self.show(picture[row])


class Tlc5942(Board):
    prefix, low = "b_", "gssclk gssin xgslat dcsclk dcsin xdclat"

    async def show(self, values):
        await self.shift("dcsclk", "dcsin", serial_bits([100] * 16, 7))
        await self.pulse("xdclat")
        await self.shift("gssclk", "gssin", serial_bits(values, 12))
        await self.pulse("xgslat")
        await self.light("gssclk")


class Tlc5911(Board):
    prefix, low, options = "c_", "dclk din xlatch gsclk rsel0", {"pins": {"dcena": 0, "bcena": 0}}

    async def show(self, values):
        await self.shift("dclk", "din", values[::-1])
        await self.pulse("xlatch")
        await self.light()


class Tlc5920(Board):
    prefix, low, options = "d_", "sclk sin latch csel0 csel1 csel2", {"rows": 1}

    def picture(self, first):
        return [value % 2 for value in super().picture(first)]

    async def show(self, values):
        await self.shift("sclk", "sin", values[::-1])
        await self.pulse("latch")
        await self.set(blank=0)
        await Timer(20, "us")
        await self.set(blank=1)


class Tlc5947(Board):
    prefix, channels, low = "e_", 24, "sclk sin xlat"

    async def show(self, values):
        await self.set(blank=1)
        await self.load(values)
        await self.set(blank=0)
        await Timer(2, "ms")


class Tlc5971(Board):
    prefix, channels, low, high = "f_", 12, "scki sdti", ""

    async def show(self, values):
        header = 0x25 << 26 | 0b10110 << 21 | 0x1FFFFF
        await self.shift("scki", "sdti", serial_bits([header], 32) + serial_bits(values, 16))
        await Timer(7, "ms")


BOARDS = {
    "tlc5940": Board,
    "tlc5942": Tlc5942,
    "tlc5911": Tlc5911,
    "tlc5920": Tlc5920,
    "tlc5947": Tlc5947,
    "tlc5971": Tlc5971,
    "tlc59711": Tlc5971,
}
MATRIX = [[1 + (5 * row + 3 * channel) % 17 for channel in range(16)] for row in range(3)]
