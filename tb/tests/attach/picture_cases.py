"""cocotb tests of pictures, coverage and messages, on chips.v. Those named fails_* must fail."""

import cocotb
import numpy as np
import pytest
from boards import BOARDS, MATRIX
from cocotb.triggers import Timer

from tlcbench import ChipError, attach


async def start(dut, chip="tlc5940", timeout_ms=1, **options):
    board = await BOARDS[chip](dut).rest()
    return board, attach(dut, chip, prefix=board.prefix, timeout_ms=timeout_ms, **board.options, **options)


@cocotb.test()
@cocotb.parametrize(chip=list(BOARDS))
async def every_chip_shows_what_is_expected(dut, chip):
    board, leds = await start(dut, chip, 20, fail_on="warning", coverage="kept", waves=f"{chip}.vcd")
    first, second = board.picture(1), board.picture(2)
    leds.expect(first)
    leds.expect(second)
    seen, shown = cocotb.start_soon(leds.next_picture()), cocotb.start_soon(leds.shows(second))
    await board.show(first)
    await board.show(second)
    await leds.all_shown()
    assert ((await seen).values.tolist(), (await shown).values.tolist()) == ([first], second)
    hits, register = leds.coverage.hits, next(iter(leds.model.registers))
    assert (hits["registers"][f"{register} latched"], hits["registers"][f"{register} changed"]) == (2, 1)
    assert hits["light"]["lit cycle"] >= 2 and "wiring: a chain" in leds.coverage.missed


@cocotb.test()
@cocotb.parametrize(chip=["tlc5947", "tlc5971"])
async def a_chip_with_its_own_oscillator_names_a_wrong_picture(dut, chip):
    board, leds = await start(dut, chip, 20)
    leds.expect(board.picture(100))
    cocotb.start_soon(board.show(board.picture(100)[::-1]))
    with pytest.raises(ChipError, match=r"picture 1 is wrong: .*channels.* reverse"):
        await leds.all_shown()


@cocotb.test()
async def a_matrix_is_one_picture(dut):
    board, leds = await start(dut, rows=3)
    seen, shown = cocotb.start_soon(leds.next_picture()), cocotb.start_soon(leds.shows(MATRIX))
    leds.expect(np.ravel(MATRIX))
    # No second scan follows, which would have ended the first.
    await board.scan(MATRIX)
    await leds.all_shown()
    assert (await seen).values.tolist() == (await shown).values.tolist() == MATRIX


@cocotb.test()
async def a_wrong_picture_that_begins_in_mid_scan_is_named_whole(dut):
    board, leds = await start(dut, rows=3)
    leds.expect(MATRIX)
    waiting = cocotb.start_soon(raises(leds.all_shown(), "moved by 1 row"))
    await board.scan([[0] * 16] * 3, rows=[0, 1])
    await board.scan(MATRIX[1:] + MATRIX[:1], rows=[2, 0, 1, 2, 0])
    await waiting


async def raises(wait, message):
    with pytest.raises(ChipError, match=message):
        await wait


@cocotb.test()
async def one_led_of_a_matrix_opens(dut):
    board, leds = await start(dut, rows=3)
    await leds.set_open(4, row=1)
    await board.load([4095] * 16)
    for row in range(3):
        await board.set(row=1 << row)
        await board.set(blank=0)
        await board.pulse("gsclk", 8)
        assert dut.g_xerr.value == (row != 1)
        await board.set(blank=1)
        await Timer(3, "us")
    await leds.finish()
    assert leds.coverage.hits["faults"]["open LED driven"] == leds.coverage.hits["status"]["xerr pulled low"] == 1


@cocotb.test()
async def a_wrong_argument_raises_at_the_callers_line(dut):
    board, leds = await start(dut, rows=3)
    for wrong, message in [
        (lambda: leds.set_open(99), "no channel 99"),
        (lambda: leds.set_open(0, row=3), "no row 3"),
        (lambda: leds.set_temperature(1, 170), "no chip 1"),
        (lambda: leds.set_cut(0, 2), "0 or 1"),
        (lambda: leds.shows([0] * 17), "16 channels in each of 3 rows"),
    ]:
        with pytest.raises(ValueError, match=message):
            await wrong()
    for wrong, message in [([1] * 16, "3 rows of 16"), ([4096] * 48, "0 to 4095")]:
        with pytest.raises(ValueError, match=message):
            leds.expect(wrong)
    for options, message in [
        ({"waves": "leds.txt"}, r"end in \.vcd"),
        ({"waves": "sim.vvp/leds.vcd"}, "waves: "),
        ({"coverage": "sim.vvp"}, "cannot keep coverage"),
        ({"planes": 4}, "without grayscale"),
    ]:
        with pytest.raises(ValueError, match=message):
            attach(dut, "tlc5940", prefix="g_", **options)
    await board.load([0] * 16)
    await leds.finish()
    with pytest.raises(RuntimeError, match="would not be checked"):
        leds.expect(MATRIX)


@cocotb.test()
async def a_wait_that_runs_out_says_why(dut):
    board, leds = await start(dut, timeout_ms=0.05)
    values = board.picture(20)
    await raises(leds.shows(values), "no gs data was ever latched")
    await board.load(values)
    await raises(leds.shows(values), "latched, but no cycle ended, as BLANK is high")
    await raises(leds.shows(values[::-1]), "(?s)channel 0 holds 20, not 26.*reverse")
    cocotb.start_soon(board.light(clocks=25))
    await raises(leds.shows(values), "had only 25 GSCLK clocks, and channel 3 needs 30")
    await board.set(blank=0)
    await raises(leds.next_picture(), "BLANK has not risen")
    await raises(leds.next_frame(), "nothing was latched in that time")


@cocotb.test()
async def fails_on_another_picture(dut):
    board, leds = await start(dut, waves="wrong.vcd", coverage="kept")
    leds.expect(board.picture(1))
    leds.expect(board.picture(5))
    await board.show(board.picture(1))
    await board.show([0, *board.picture(5)[:-1]])


@cocotb.test()
async def fails_on_a_picture_that_never_comes(dut):
    board, leds = await start(dut, fail_on=None, coverage="kept")
    leds.expect(board.picture(1))
    leds.expect(board.picture(2))
    await board.show(board.picture(1))


@cocotb.test()
async def fails_on_a_wrong_scan_that_the_end_of_the_test_cuts_off(dut):
    board, leds = await start(dut, rows=3)
    leds.expect(MATRIX)
    await board.scan([[0] * 16, *MATRIX[:2]])
