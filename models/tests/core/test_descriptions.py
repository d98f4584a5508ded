"""What a model says about itself, which the capture checker and its reports rely on."""

import re
from importlib import import_module

import pytest

from tlcmodels import CHIPS, Severity, model_class
from tlcmodels.pins import Role

# These follow from the board or from CMOS, and not from a section of one chip's datasheet.
UNCITED = {
    "floating-pin",
    "undriven-pin",
    "glitch",
    "row-bleed",
    "row-before-latch",
    "eeprom-worn",
    "first-bit-at-risk",
}


@pytest.fixture(params=[*CHIPS, "pll_fills_level"])
def chip(request):
    """With the options that add rules."""
    if request.param in CHIPS:
        return model_class(request.param)(chain=2, rows=2)
    return model_class("tlc5911")(**{request.param: True})


@pytest.mark.parametrize("package", ["", ".tlc5940", ".tlc5942", ".tlc5911", ".tlc5920"])
def test_every_exported_name_exists(package):
    module = import_module(f"tlcmodels{package}")
    assert set(module.__all__) <= set(dir(module))


def test_every_rule_has_a_name_a_symptom_and_a_cure(chip):
    for rule in chip.rules:
        assert re.fullmatch(r"[a-z0-9-]+", str(rule.name)), rule
        assert isinstance(rule.severity, Severity), rule
        assert all(isinstance(text, str) and text for text in (rule.source, rule.symptom, rule.cure)), rule


def test_every_rule_cites_the_chips_own_datasheet(chip):
    part = chip.name.partition("-")[0].upper()
    assert {rule.name for rule in chip.rules if not str(rule.source).startswith(part)} <= UNCITED


def test_every_limit_is_between_events_on_the_chips_pins(chip):
    for limit in chip.limits:
        for event in (limit.first, limit.second):
            assert event.pin in chip.pins, limit
            assert isinstance(event.text, str), limit


def test_the_cure_for_a_clock_that_is_too_fast_names_its_limit():
    cures = {rule.name: rule.cure for rule in model_class("tlc5911")().rules}
    assert cures["fgsclk"] == "slow GSCLK to 8 MHz or less"


def test_aliases_are_in_lower_case_and_name_one_pin(chip):
    assert all(isinstance(pin.aliases, tuple) for pin in chip.pins.values())
    names = [name for pin in chip.pins.values() for name in (pin.name, *pin.aliases)]
    assert all(re.fullmatch(r"[a-z0-9_]+", str(name)) for name in names)
    assert len(set(names)) == len(names)


def test_the_pin_that_latches_the_picture_may_be_called_lat(chip):
    latch = chip.pins[chip.links[0].latch]
    assert "lat" in latch.aliases


def test_vprg_may_be_called_mode_as_on_the_tlc5941():
    assert "mode" in model_class("tlc5940")().pins["vprg"].aliases


def test_the_tlc5911_needs_five_pins_and_takes_these_others_as_high():
    defaults = {name: pin.default for name, pin in model_class("tlc5911")().inputs.items()}
    assert {name for name in defaults if defaults[name] is None} == {"din", "dclk", "xlatch", "gsclk", "blank"}
    assert {name for name in defaults if defaults[name]} == {"dpol", "gspol", "bcena", "dcena", "tsena", "xdwn2tst"}


def test_every_register_is_loaded_through_the_chips_own_pins(chip):
    assert {link.register for link in chip.links} == chip.registers.keys()
    for link in chip.links:
        assert {link.clock, link.data, link.latch, *link.when} <= chip.inputs.keys(), link
        assert link.output in {name for name, pin in chip.pins.items() if pin.role is Role.OUTPUT}, link


@pytest.mark.parametrize(
    ("name", "registers", "returns_status"),
    [
        ("tlc5940", {"gs": 12, "dc": 6}, True),
        ("tlc5942", {"gs": 12, "dc": 7}, True),
        ("tlc5920", {"segments": 1}, False),
    ],
)
def test_a_serial_chip_takes_16_words_and_may_return_status(name, registers, returns_status):
    chip = model_class(name)
    assert chip.registers == registers
    assert {link.register: link.depth for link in chip.links} == {name: 16 * bits for name, bits in registers.items()}
    assert callable(chip.links[0].status) == returns_status


def test_the_supply_range_is_the_datasheets(chip):
    assert chip.electrical.vcc_range == ((4.5, 5.5) if chip.name in ("tlc5911", "tlc5920") else (3.0, 5.5))


def test_what_leaves_a_chain_is_as_wide_as_what_enters_it(chip):
    assert [link for link in chip.links if chip.pins[link.output].width != chip.pins[link.data].width] == []


def test_the_tlc5911_takes_a_word_for_each_output_and_one_for_brightness():
    depths = {(link.clock, link.register): link.depth for link in model_class("tlc5911").links}
    assert depths == {("dclk", "gs"): 16, ("dclk", "dc"): 16, ("dclk", "bc"): 1, ("dcclk", "dc"): 16}
