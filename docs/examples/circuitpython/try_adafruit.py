"""Runs Adafruit's drivers for the TLC5947 and TLC59711 into the models. See docs/python-drivers.md."""

import busio
import digitalio
from adafruit_tlc5947 import TLC5947
from adafruit_tlc59711 import TLC59711
from virtual_board import Board

from tlcmodels import US, model_class


def report(title: str, board: Board) -> None:
    board.sleep(0.02)
    shown = [cycle.steps for cycle in board.finish().cycles if not cycle.interrupted]
    print(f"{title}: channels 0 to 5 show {shown[-1][:6].tolist()}")
    for finding in [*board.chip.findings.errors, *board.chip.findings.warnings]:
        print(f"  {finding}")


def ramp(auto_write: bool) -> None:
    board = Board(model_class("tlc5947")(tied={"blank": 0}))
    spi = busio.SPI(board.pin("sclk"), board.pin("sin"))
    spi.configure(baudrate=1_000_000)
    leds = TLC5947(spi, digitalio.DigitalInOut(board.pin("xlat")), auto_write=auto_write)
    for channel in range(24):
        leds[channel] = 4095 - 100 * channel
    leds.write()
    report(f"TLC5947, auto_write={auto_write}", board)


def colours(byte_gap_us: int) -> None:
    board = Board(model_class("tlc59711")(chain=2))
    spi = busio.SPI(board.pin("scki"), board.pin("sdti"), byte_gap_us * US)
    spi.configure(baudrate=4_000_000)
    leds = TLC59711(spi, pixel_count=8)
    for pixel in range(8):
        leds[pixel] = (1000 + pixel, 2000 + pixel, 3000 + pixel)
    leds.show()
    report(f"TLC59711, {byte_gap_us} µs between bytes", board)


ramp(auto_write=False)
ramp(auto_write=True)
colours(byte_gap_us=0)
colours(byte_gap_us=5)
