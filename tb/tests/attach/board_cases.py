"""cocotb tests on board.v and board.vhd."""

import cocotb
import pytest
from cocotb.triggers import Timer

from tlcbench import attach
from tlcmodels import serial_bits

LEVELS = [10 + n for n in range(16)]
SCLK, SIN, XLAT, BLANK, GSCLK = (1 << bit for bit in range(5))
CANNOT_PULL = pytest.RaisesExc(ValueError, match="cannot pull")
PINS = {"sclk": "gpio[4]", "sin": "pair[0]", "xlat": "u_pads.lat", "blank": "~gpio[6]", "gsclk": "gpio[7:7]"}


async def steer(dut, *states):
    for state in states:
        dut.steer.value = state
        await Timer(50, "ns")


async def start(dut, **pins):
    dut.back.value, dut.bare.value = 0b1001, 1
    await steer(dut, BLANK)
    return attach(dut, "tlc5940", pins={**PINS, **pins}, timeout_ms=0.05)


async def display(dut):
    for bit in serial_bits(LEVELS, 12):
        await steer(dut, BLANK | SIN * bit, BLANK | SIN * bit | SCLK)
    await steer(dut, BLANK, BLANK | XLAT, BLANK, 0, *[GSCLK, 0] * 32, BLANK)


async def shows(dut, leds):
    cocotb.start_soon(display(dut))
    await leds.shows(LEVELS)


@cocotb.test()
async def bits_inversion_and_paths(dut):
    await shows(dut, await start(dut))


@cocotb.test()
async def aliases_levels_and_ends_of_paths(dut):
    await steer(dut, BLANK)
    pins = {"SCK": "board.GPIO[4]", "mosi": "sout", "lat": "lat", "blank": "!gpio[6]", "gsclk": "gpio[7]"}
    await shows(dut, attach(dut, "tlc5940", pins={**pins, "dcprg": "0", "xerr": "none"}, timeout_ms=0.05))


@cocotb.test()
async def a_bit_s_own_handle(dut):
    has_none = cocotb.SIM_NAME == "GHDL" or cocotb.__version__.startswith("2.0.")
    await shows(dut, await start(dut, sclk="gpio[4]" if has_none else dut.gpio[4]))


@cocotb.test()
async def an_output_called_sout_is_not_driven(dut):
    leds = await start(dut)
    await shows(dut, leds)
    for level in (SIN, 0, SIN, 0):
        await steer(dut, BLANK | level, BLANK | level | SCLK)
        assert dut.sout.value == (level == SIN)


@cocotb.test()
async def what_cannot_be_wired_is_named(dut):
    for pins, complaint in [
        ({"sout": "alarm_seen"}, "an output of the design"),
        ({"xerr": "back[0]", "vprg": "back[0]"}, "is the chip's VPRG"),
        ({"sout": 1}, "cannot be tied"),
        ({"sclk": "gpio[3]"}, r"is \[7:4\]"),
        ({"sclk": "u_pads"}, "not a logic signal"),
    ]:
        with pytest.raises(ValueError, match=complaint):
            await start(dut, **pins)


@cocotb.test()
async def outputs_go_to_their_bits_alone(dut):
    leds = await start(dut, xerr="back[1]", sout="~back[2]")
    await shows(dut, leds)
    await leds.set_temperature(0, 175)
    await steer(dut, BLANK, BLANK | SCLK, *[BLANK] * 30)
    # Status begins with LOD15, which is 0.
    assert str(dut.back.value) == "1101"
    await leds.set_temperature(0, 25)
    await Timer(2, "us")
    assert str(dut.back.value) == "1111"


async def two_chains_pull(dut, line, seen):
    a, b = await start(dut, xerr=line), await start(dut, xerr=line)
    await shows(dut, a)
    for temperatures, level in (((175, 25), 0), ((175, 175), 0), ((175, 25), 0), ((25, 25), 1), ((25, 175), 0)):
        for leds, celsius in zip((a, b), temperatures, strict=True):
            await leds.set_temperature(0, celsius)
        await Timer(2, "us")
        assert seen.value == level


@cocotb.test()
async def two_chains_share_an_input(dut):
    await two_chains_pull(dut, "bare", dut.bare)


@cocotb.test(expect_error=[CANNOT_PULL] if cocotb.SIM_NAME == "Verilator" else [])
async def two_chains_share_a_pulled_up_net(dut):
    await two_chains_pull(dut, "alarm", dut.alarm_seen)


@cocotb.test()
async def the_last_test_let_go_of_the_line(dut):
    dut.back.value, dut.bare.value = 1, 1
    await Timer(50, "ns")
    assert dut.alarm_seen.value == 1
