"""cocotb tests on wires.v. Those named fails_* must fail, which test_attach.py checks."""

import cocotb
import pytest
from cocotb.triggers import Timer

from tlcbench import ChipError, attach
from tlcmodels import serial_bits

LEVELS = [40 + n for n in range(16)]


async def pulse(pin, ns=50):
    await Timer(50, "ns")
    pin.value = 1
    await Timer(ns, "ns")
    pin.value = 0
    await Timer(50, "ns")


async def rest(dut):
    for pin in (dut.LED_SCK, dut.led_mosi, dut.led_lat, dut.led_gsclk):
        pin.value = 0
    dut.led_blank.value = 1
    await Timer(100, "ns")


async def shift(dut, bits):
    came_back = ""
    for bit in bits:
        dut.led_mosi.value = bit
        await pulse(dut.LED_SCK)
        came_back += str(dut.led_sout.value)
    return came_back


async def light(dut, clocks):
    dut.led_blank.value = 0
    for _ in range(clocks):
        await pulse(dut.led_gsclk)


async def display(dut, levels, clocks=64):
    await shift(dut, serial_bits(levels, 12))
    await pulse(dut.led_lat)
    await light(dut, clocks)
    dut.led_blank.value = 1


async def start(dut, **options):
    await rest(dut)
    return attach(dut, "TLC5940", prefix="led", timeout_ms=0.1, **options)


@cocotb.test()
async def pins_are_found_by_prefix_alias_and_any_case(dut):
    leds = await start(dut)
    assert leds.latched().tolist() == [-1] * 16
    cocotb.start_soon(display(dut, LEVELS))
    assert (await leds.next_latch()).tolist() == LEVELS
    frame = await leds.shows(LEVELS)
    assert frame.cycle.steps.tolist() == LEVELS
    assert frame.duty.tolist() == pytest.approx([level / 64 for level in LEVELS])
    await leds.finish()


@cocotb.test()
async def injected_faults_reach_xerr_and_sout(dut):
    leds = await start(dut, allow=["lit-before-data"])
    await display(dut, LEVELS)
    await leds.set_open(13)
    await shift(dut, serial_bits(LEVELS, 12))
    assert dut.led_xerr.value == 1
    await light(dut, 20)
    assert dut.led_xerr.value == 0
    await leds.set_temperature(0, 175)
    await pulse(dut.led_lat)
    assert await shift(dut, [0] * 17) == "0010000000000000" + "1"


@cocotb.test()
async def a_wait_that_runs_out_says_what_differs(dut):
    leds = await start(dut)
    await display(dut, LEVELS)
    with pytest.raises(ChipError, match=r"within 0\.1 ms: channel 0 holds 40, not 7"):
        await leds.shows([7] * 16)


@cocotb.test()
async def a_cycle_that_ends_early_does_not_show_the_values(dut):
    leds = await start(dut)
    cocotb.start_soon(display(dut, LEVELS, clocks=50))
    with pytest.raises(ChipError, match="not shown for a whole cycle"):
        await leds.shows(LEVELS)


@cocotb.test()
async def a_pin_map_takes_handles_names_levels_and_separate_bits(dut):
    await rest(dut)
    dut.a0.value, dut.a1.value, dut.a2.value = 1, 1, 0
    pins = {"SCLK": dut.LED_SCK, "sin": "led_mosi", "latch": dut.led_lat, "blank": "led_blank", "dsel_n": 0}
    leds = attach(dut, "tlc5920", pins={**pins, "csel": [dut.a0, "a1", dut.a2]})
    await shift(dut, [1] + [0] * 15)
    await pulse(dut.led_lat)
    cycle = cocotb.start_soon(leds.next_cycle())
    await light(dut, 4)
    dut.led_blank.value = 1
    await Timer(1, "us")
    await light(dut, 0)
    lit = (await cycle).on_time_ps().nonzero()
    assert (lit[0].tolist(), lit[1].tolist()) == ([3], [15])


@cocotb.test()
async def wrong_wiring_is_named(dut):
    for options, complaint in [
        ({"prefix": "x_"}, "no signal for SCLK"),
        ({"prefix": "led_", "pins": {"sin": "wide"}}, "2 bit.*lanes="),
        ({"prefix": "led_", "pins": {"sim": 0}}, "no pin sim"),
        ({"prefix": "led_", "pins": {"sin": "nothing"}}, "no signal 'nothing'"),
        ({"prefix": "led_", "allow": ["tsu9"]}, "no rule tsu9"),
    ]:
        with pytest.raises(ValueError, match=complaint):
            attach(dut, "tlc5940", **options)


@cocotb.test()
async def fails_when_nothing_is_latched(dut):
    await start(dut)
    await shift(dut, [1] * 8)


@cocotb.test()
async def fails_on_an_error_after_the_last_latch(dut):
    await start(dut)
    await display(dut, LEVELS)
    await pulse(dut.LED_SCK, ns=10)


@cocotb.test()
async def fails_on_a_warning_if_asked(dut):
    await start(dut, fail_on="warning")
    await light(dut, 4)
    await display(dut, LEVELS)


@cocotb.test()
async def fails_on_a_pulse_of_no_width(dut):
    await start(dut)
    await display(dut, LEVELS)
    dut.LED_SCK.value = 1
    await dut.LED_SCK.rising_edge
    dut.LED_SCK.value = 0
    await Timer(100, "ns")


@cocotb.test(skip=cocotb.__version__.startswith("2.0."))  # There a test cannot skip itself.
async def skips_although_nothing_was_latched(dut):
    await start(dut)
    await Timer(100, "ns")
    pytest.skip("not for this build")


@cocotb.test(expect_error=KeyError)
async def an_expected_error_is_left_alone(dut):
    await start(dut)
    await Timer(100, "ns")
    raise KeyError


@cocotb.test(expect_error=ChipError)
async def a_late_finding_can_be_expected(dut):
    await start(dut)
    await display(dut, LEVELS)
    await pulse(dut.LED_SCK, ns=10)


@cocotb.test()
@cocotb.parametrize(pins=[{}, {"sout": "own_sout"}])
async def an_inner_net_that_the_design_drives_is_left_to_it(dut, pins):
    await rest(dut)
    inputs = {"sclk": "LED_SCK", "sin": "led_mosi", "xlat": "led_lat", "blank": "led_blank", "gsclk": "led_gsclk"}
    attach(dut, "tlc5940", prefix="own", pins={**inputs, **pins})
    await shift(dut, [0] * 192)
    for level in (0, 1, 0, 1, 0, 1):
        dut.a0.value = level
        await Timer(100, "ns")
    await pulse(dut.led_lat)
    await shift(dut, [0] * 8)
    assert dut.own_sout.value == 1


async def scan(dut, leds, select):
    """The rows that the model saw lit, as `select` switches to each in the dark."""
    lit = []
    for row in (2, 0, 3):
        await select(row)
        cycle = cocotb.start_soon(leds.next_cycle())
        await display(dut, LEVELS)
        await Timer(2, "us")
        lit.append((await cycle).row)
    assert (lit, leds.findings.warnings) == ([2, 0, 3], [])


@cocotb.test()
async def two_bits_for_four_rows_are_an_address(dut):
    async def select(row):
        dut.wide.value = row

    dut.wide.value = 0
    await scan(dut, await start(dut, rows=4, pins={"row": "wide"}), select)


@cocotb.test()
async def rows_may_be_behind_a_shift_register(dut):
    async def select(row):
        for bit in reversed(range(8)):
            dut.a0.value = int(bit == row)
            await pulse(dut.a1)
        await pulse(dut.a2)

    dut.a0.value = dut.a1.value = dut.a2.value = 0
    await scan(dut, await start(dut, rows=4, pins={"row_sin": "a0", "row_sclk": "a1", "row_latch": "a2"}), select)
