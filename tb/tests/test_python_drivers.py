"""Adafruit's CircuitPython drivers, as they come from PyPI, light the models."""

import os
import random
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest

from tlcmodels import Severity, model_class

ROOT = Path(__file__).parents[2]
EXAMPLE, DRIVERS = ROOT / "docs" / "examples" / "circuitpython", ROOT / "build" / "adafruit"
pytestmark = pytest.mark.skipif(not DRIVERS.is_dir(), reason="`.ci/run` installs Adafruit's drivers in build/adafruit")


@pytest.fixture
def modules(monkeypatch):
    for folder in (DRIVERS, EXAMPLE):
        monkeypatch.syspath_prepend(folder)
    names = ["virtual_board", "busio", "digitalio", "micropython", "adafruit_tlc5947", "adafruit_tlc59711"]
    yield SimpleNamespace(**{name: import_module(name) for name in names})
    for name in names:
        del sys.modules[name]


def last_period(board):
    board.sleep(0.015)
    cycle = [cycle for cycle in board.finish().cycles if not cycle.interrupted][-1]
    assert not board.chip.findings.of(Severity.ERROR, Severity.WARNING)
    return cycle


@pytest.mark.parametrize("chain", [1, 3])
def test_the_tlc5947s_driver_numbers_the_channels_as_the_model_does(modules, chain):
    board = modules.virtual_board.Board(model_class("tlc5947")(chain=chain, tied={"blank": 0}))
    spi, latch = modules.busio.SPI(board.pin("sclk"), board.pin("sin")), board.pin("xlat")
    leds = modules.adafruit_tlc5947.TLC5947(
        spi, modules.digitalio.DigitalInOut(latch), auto_write=False, num_drivers=chain
    )
    values = random.Random(chain).choices(range(4096), k=24 * chain)
    for channel, value in enumerate(values):
        leds[channel] = value
    leds.write()
    assert last_period(board).steps.tolist() == values


def pixels(modules, chip, chain):
    board = modules.virtual_board.Board(model_class(chip)(chain=chain))
    spi = modules.busio.SPI(board.pin("scki"), board.pin("sdti"))
    return board, modules.adafruit_tlc59711.TLC59711(spi, pixel_count=4 * chain)


@pytest.mark.parametrize(("chip", "chain"), [("tlc59711", 1), ("tlc59711", 3), ("tlc5971", 2)])
def test_the_tlc59711s_driver_sets_each_colour_and_its_brightness(modules, chip, chain):
    board, leds = pixels(modules, chip, chain)
    rng = random.Random(chain)
    colours = [rng.choices(range(65536), k=3) for _ in range(4 * chain)]
    for pixel, colour in enumerate(colours):
        leds[pixel] = colour
    leds.bcr, leds.bcg, leds.bcb = 127, 64, 1
    leds.update_BCData()
    leds.show()
    cycle = last_period(board)
    # Its pixel 0 is the first that it sends: OUT3 of the far chip.
    assert cycle.steps.reshape(-1, 3).tolist() == colours[::-1]
    assert cycle.light_ps()[0] / cycle.on_time_ps()[0] == pytest.approx([1, 64 / 127, 1 / 127] * 4 * chain)


@pytest.mark.parametrize("bit", ["outtmg", "extgck", "tmgrst", "dsprpt", "blank"])
def test_the_driver_and_the_model_agree_on_each_function_bit(modules, bit):
    board, leds = pixels(modules, "tlc59711", 1)
    wanted = {name: int(name == bit) for name in board.chip.function._fields}
    vars(leds).update(wanted)
    leds.update_fc()
    leds.show()
    board.sleep(0.001)
    board.finish()
    assert {name: bits[0] for name, bits in board.chip.function._asdict().items()} == wanted


def test_the_example_prints_what_the_manual_shows():
    env = {**os.environ, "PYTHONPATH": str(DRIVERS), "PYTHONIOENCODING": "utf-8"}
    command = [sys.executable, EXAMPLE / "try_adafruit.py"]
    printed = subprocess.run(command, env=env, capture_output=True, encoding="utf-8", check=True).stdout
    page = (ROOT / "docs" / "python-drivers.md").read_text("utf-8")
    assert printed == re.search(r"try_adafruit.py\n(.*?)```", page, re.DOTALL)[1]
