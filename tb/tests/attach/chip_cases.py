"""cocotb tests of each chip on chips.v, one after another in one simulation. Those named fails_* must fail."""

import cocotb
from cocotb.triggers import Timer

from tlcbench import attach
from tlcmodels import serial_bits

LEVELS = [3 + n for n in range(16)]
DOTS = [n % 3 == 0 for n in range(16)]


class Pins:
    def __init__(self, dut, prefix):
        self.dut, self.prefix = dut, prefix

    async def set(self, **levels):
        for name, level in levels.items():
            self.dut[self.prefix + name].value = level
        await Timer(200, "ns")

    async def pulse(self, name, count=1):
        for level in (1, 0) * count:
            await self.set(**{name: level})

    async def load(self, clock, data, latch, words):
        for word in words:
            await self.set(**{data: int(word)})
            await self.pulse(clock)
        await self.pulse(latch)

    async def light(self, clock):
        await self.set(blank=0)
        await self.pulse(clock, 24)
        await self.set(blank=1)
        await Timer(2, "us")


async def start(dut, chip, prefix, low, **options):
    pins = Pins(dut, prefix)
    await pins.set(blank=1, **dict.fromkeys(low.split(), 0))
    leds = attach(dut, chip, prefix=prefix, fail_on="warning", timeout_ms=1, **options)
    await pins.set()
    return pins, leds


@cocotb.test()
@cocotb.parametrize(chip=["tlc5940", "tlc5940-ep"])
async def tlc5940_with_lanes_and_rows(dut, chip):
    pins, leds = await start(dut, chip, "a_", "sclk sin xlat gsclk row", lanes=2, rows=2)
    shown = cocotb.start_soon(leds.shows(LEVELS + LEVELS[::-1]))
    lanes = zip(serial_bits(LEVELS, 12), serial_bits(LEVELS[::-1], 12), strict=True)
    await pins.load("sclk", "sin", "xlat", [low + 2 * high for low, high in lanes])
    await pins.set(row=0b10)
    await pins.light("gsclk")
    assert (await shown).cycle.row == 1


@cocotb.test()
async def tlc5942_with_dot_correction(dut):
    pins, leds = await start(dut, "tlc5942", "b_", "gssclk gssin xgslat dcsclk dcsin xdclat")
    shown = cocotb.start_soon(leds.shows(LEVELS))
    await pins.load("dcsclk", "dcsin", "xdclat", serial_bits([100] * 16, 7))
    assert (leds.latched("dc").tolist(), dut.b_dcsout.value) == ([100] * 16, 1)
    await pins.load("gssclk", "gssin", "xgslat", serial_bits(LEVELS, 12))
    await pins.light("gssclk")
    assert (await shown).cycle.steps.tolist() == LEVELS


@cocotb.test()
@cocotb.parametrize(given=[{}, {"rsel": ["c_rsel0", 0]}])
async def tlc5911_with_half_of_rsel(dut, given):
    pins, leds = await start(dut, "tlc5911", "c_", "dclk din xlatch gsclk rsel0", pins={"dcena": 0, **given})
    shown = cocotb.start_soon(leds.shows(LEVELS))
    await pins.set(rsel0=1)
    await pins.load("dclk", "din", "xlatch", [31])
    await pins.set(rsel0=0)
    await pins.load("dclk", "din", "xlatch", LEVELS[::-1])
    assert (leds.latched("bc").tolist(), dut.c_dout.value) == ([31], LEVELS[15])
    await pins.light("gsclk")
    await shown


async def tlc5920_row(dut):
    pins, leds = await start(dut, "tlc5920", "d_", "sclk sin latch csel0 csel1 csel2")
    await pins.load("sclk", "sin", "latch", DOTS[::-1])
    await pins.set(csel0=1, csel2=1)
    await pins.set(blank=0)
    return pins, leds


@cocotb.test()
async def tlc5920_with_separate_csel_wires(dut):
    pins, leds = await tlc5920_row(dut)
    shown = cocotb.start_soon(leds.shows(DOTS))
    await pins.set(blank=1)
    assert (await shown).cycle.row == 5


@cocotb.test()
async def fails_on_tlc5920_ghost_light(dut):
    pins, _ = await tlc5920_row(dut)
    await Timer(20, "us")
    await pins.load("sclk", "sin", "latch", [1] * 16)
    await pins.set(csel0=0)


@cocotb.test()
async def fails_on_tlc5920_floating_pin(dut):
    pins, _ = await tlc5920_row(dut)
    await pins.set(csel1="X")


@cocotb.test()
async def fails_when_a_register_only_holds_its_default(dut):
    await start(dut, "tlc5911", "c_", "dclk din xlatch gsclk rsel0", pins={"bcena": 0, "dcena": 0})
