import cocotb
import numpy as np
from cocotb.triggers import Timer

from tlcbench import attach


def comet(frame):
    age = (frame - 16 * np.arange(16)) % 256
    level = np.interp(age, [0, 15, 16, 143, 144], [0, 255, 255, 1, 0])
    return np.floor(4095 * (level / 255) ** 2.2 + 0.5).astype(int)


@cocotb.test()
async def the_comet_moves_and_the_board_shows_its_state(board):
    leds = attach(board, "tlc5940", fail_on="warning", timeout_ms=3)
    await Timer(1, "us")
    assert (board.green_n.value, board.red_n.value) == (1, 1)
    for frame in range(3):
        assert np.array_equal((await leds.shows(comet(frame))).cycle.steps, comet(frame))
    assert (board.green_n.value, board.red_n.value) == (0, 1)

    board.button_n.value = 0
    await Timer(5, "us")
    assert (board.green_n.value, board.blank.value) == (1, 1)
    board.button_n.value = 1
    await leds.set_open(15)
    await leds.shows(comet(0))
    await Timer(10, "us")
    assert board.red_n.value == 0
