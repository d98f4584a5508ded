import cocotb
import numpy as np
from cocotb.triggers import Timer
from cocotbext.uart import UartSource

from tlcbench import attach


def light(level):
    return np.floor(4095 * (level / 255) ** 2.2 + 0.5).astype(int)


def comet(frame):
    age = (frame - 16 * np.arange(16)) % 256
    return light(np.interp(age, [0, 15, 16, 143, 144], [0, 255, 255, 1, 0]))


@cocotb.test()
async def the_comet_moves_until_a_frame_comes_and_the_board_shows_its_state(board):
    leds = attach(board, "tlc5940", fail_on="warning", timeout_ms=5)
    await Timer(1, "us")
    assert (board.green_n.value, board.red_n.value) == (1, 1)
    for frame in range(3):
        assert np.array_equal((await leds.shows(comet(frame))).cycle.steps, comet(frame))
    assert (board.green_n.value, board.red_n.value) == (0, 1)

    ramp = 17 * np.arange(16)
    UartSource(board.uart_rx, 115200).write_nowait([0xC9, 0xDA, 0, 16, *ramp, 0x36])
    await leds.shows(light(ramp))
    for _ in range(3):  # longer than a frame of the comet
        assert np.array_equal((await leds.next_cycle()).steps, light(ramp))

    board.button_n.value = 0
    await Timer(5, "us")
    assert (board.green_n.value, board.blank.value) == (1, 1)
    board.button_n.value = 1
    await leds.set_open(15)
    await leds.shows(comet(0))
    await Timer(10, "us")
    assert board.red_n.value == 0
