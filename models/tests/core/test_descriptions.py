"""What a model says about itself, which the capture checker and its reports rely on."""

import re
from dataclasses import replace
from importlib import import_module
from inspect import ismodule
from pathlib import Path

import pytest

from tlcmodels import CHIPS, NS, US, Severity, Stimulus, X, model_class
from tlcmodels.pins import PinWindow, Role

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


@pytest.mark.parametrize(
    "package", ["", ".tlc5940", ".tlc5942", ".tlc5911", ".tlc5920", ".tlc5947", ".tlc5971", ".display"]
)
def test_every_exported_name_exists(package):
    module = import_module(f"tlcmodels{package}")
    assert set(module.__all__) <= {name for name, value in vars(module).items() if not ismodule(value)}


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


@pytest.mark.parametrize("row_select", ["lines", "address", "shift"])
def test_aliases_are_in_lower_case_and_name_one_pin(chip, row_select):
    chip = replace(chip, row_select=row_select) if hasattr(chip, "row_select") else chip
    assert all(isinstance(pin.aliases, tuple) for pin in chip.pins.values())
    names = [name for pin in chip.pins.values() for name in (pin.name, *pin.aliases)]
    assert all(re.fullmatch(r"[a-z0-9_]+", str(name)) for name in names)
    assert len(set(names)) == len(names)


@pytest.mark.parametrize(("typed", "part"), [("lat", "latch"), ("sck", "clock"), ("sin", "data"), ("sout", "output")])
def test_the_pins_of_the_picture_go_by_their_everyday_names(chip, typed, part):
    names = {name: (name, *pin.aliases) for name, pin in chip.pins.items()}
    assert [name for name in names if typed in names[name]] == list(filter(None, [getattr(chip.links[0], part)]))


def manual(chip):
    folder = Path(__file__).parents[3] / "docs"
    pages = (folder / "models.md", folder / "models" / f"{type(chip).__module__.split('.')[1]}.md")
    return "".join(page.read_text("utf-8") for page in pages)


@pytest.mark.parametrize("row_select", ["lines", "address", "shift"])
def test_a_pin_answers_to_the_names_that_the_manual_lists(chip, row_select):
    chip = replace(chip, row_select=row_select) if hasattr(chip, "row_select") else chip
    rows = "".join(re.findall(r"\| also found as \|\n.*\n((?:\|.*\n)+)", manual(chip))).splitlines()
    listed = {name: tuple(others) for name, *others in (re.findall(r"`(.*?)`", row) for row in rows)}
    if row_select == "lines":
        listed["row"] = listed["row"][:-2]
    assert {name: pin.aliases for name, pin in chip.pins.items()} == {name: listed.get(name, ()) for name in chip.pins}


def test_the_manual_gives_each_rule_its_severity(chip):
    """A table's row is the rules' names, then their gravest severity unless it differs from case to case."""
    rows = re.findall(r"^\| (`.*?`) \| (error|warning|undecided|note) \|", manual(chip), re.M)
    written = {name: severity for names, severity in reversed(rows) for name in re.findall(r"`(.*?)`", names)}
    if not getattr(chip, "has_eeprom", True):
        written["first-bit-at-risk"] = "warning"
    timing = {limit.rule.name for limit in chip.limits}
    severities = {rule.name: rule.severity.value for rule in chip.rules if rule.name not in timing}
    assert severities == {name: written.get(name) for name in severities}


def test_a_pin_is_a_stream_only_if_a_forecast_outlasts_its_changes(chip):
    streams = {chip.grayscale_clock, "row", "wdtrg", *(pin for link in chip.links for pin in (link.clock, link.data))}
    assert {name for name, pin in chip.inputs.items() if pin.role is Role.STREAM} == streams & chip.inputs.keys()
    assert all(isinstance(pin.role, Role) for pin in chip.pins.values())


def test_each_link_loads_its_register_when_it_is_driven_as_it_says(chip):
    for link in (link for link in chip.links if link.latch):
        levels = {name: pin.default or 0 for name, pin in chip.inputs.items()} | {"blank": 1} | dict(link.when)
        pins = Stimulus(**levels).wait(US).shift(link.clock, link.data, [1] * link.depth * chip.chain)
        trace, model = pins.pulse(link.latch).take(), replace(chip)
        (latch,) = model.run(trace).latches
        assert (
            latch.register,
            latch.values.min() > 0,
            model.findings.names() - {"unused-dot-correction", "dc-before-gs"},
        ) == (
            link.register,
            True,
            set(),
        )
        windows = {name: PinWindow(X, wave.settled(X)) for name, wave in trace.waves.items()}
        edges = link.edges(windows)
        assert len(edges) == link.depth * chip.chain
        rivals = [other for other in chip.links if other.clock == link.clock]
        assert [other for other in rivals if other.selected(windows, edges).all()] == [link]


def test_only_a_clock_that_also_counts_runs_on_between_frames(chip):
    assert [link.free_running for link in chip.links] == [link.clock == chip.grayscale_clock for link in chip.links]


def test_the_tlc5911_needs_five_pins_and_takes_these_others_as_high():
    defaults = {name: pin.default for name, pin in model_class("tlc5911")().inputs.items()}
    assert {name for name in defaults if defaults[name] is None} == {"din", "dclk", "xlatch", "gsclk", "blank"}
    assert {name for name in defaults if defaults[name]} == {"dpol", "gspol", "bcena", "dcena", "tsena", "xdwn2tst"}


def test_every_register_is_loaded_through_the_chips_own_pins(chip):
    assert {x for link in chip.links for x in (link.register, *(f.name for f in link.fields))} >= chip.registers.keys()
    for link in chip.links:
        assert link.register in chip.registers
        assert bool(link.latch) != bool(link.pause)
        assert {*link.inputs, *link.when} <= chip.inputs.keys(), link
        assert link.output in {name for name, pin in chip.pins.items() if pin.role is Role.OUTPUT}, link


def test_a_registers_width_is_that_of_its_widest_value(chip):
    for link in chip.links:
        if link.fields:
            ends = [field.first_bit + field.bits * field.count for field in link.fields]
            assert [*(field.first_bit for field in link.fields), link.depth - link.pause.command_bits] == [0, *ends]
            assert chip.registers.items() <= {(field.name, field.bits) for field in link.fields}
            continue
        bits_per_clock, words = chip.pins[link.data].width, 1 if link.register == "bc" else chip.channels_per_chip
        width = chip.registers[link.register]
        assert link.depth == words * (width if bits_per_clock == 1 else 1)
        assert bits_per_clock == 1 or width <= bits_per_clock


def test_status_follows_grayscale_on_the_serial_pwm_chips(chip):
    serial_pwm = chip.grayscale_clock and chip.pins[chip.links[0].data].width == 1
    assert [link.register for link in chip.links if callable(link.status)] == (["gs"] if serial_pwm else [])


def test_what_leaves_a_chain_is_as_wide_as_what_enters_it(chip):
    if chip.name != "tlc5911":
        chip = replace(chip, lanes=3)
        assert {chip.pins[link.data].width for link in chip.links} == {3}
    assert [link for link in chip.links if chip.pins[link.output].width != chip.pins[link.data].width] == []


def test_events_that_the_model_picks_itself_are_told_apart_by_their_kind(chip):
    picked = {x for limit in chip.limits for x in (limit.first, limit.second)}
    kinds = [event.kind for event in picked if event.kind not in ("rises", "falls", "changes")]
    assert all(re.fullmatch(r"[a-z0-9-]+", str(kind)) for kind in kinds), kinds
    assert len(set(kinds)) == len(kinds)


def test_a_cure_that_gives_a_figure_gives_one_that_meets_the_limit(chip):
    for limit in chip.limits:
        cure, first = limit.rule.cure, limit.first
        assert "None" not in cure
        if (ns := re.search(r"(\S+) ns", cure)) is not None:
            assert ns[1] == str(limit.min_ps // NS), cure
        if (mhz := re.search(r"(\S+) MHz", cure)) is not None and limit.rule.name != "fpllclk":
            assert not mhz[1].endswith(".0"), cure
            assert 10**6 / float(mhz[1]) == pytest.approx(limit.min_ps, rel=0.003), cure
        if (level := re.match(rf"keep {first.pin.upper()} (\w+) for", cure)) and first.kind in ("rises", "falls"):
            assert level[1] == {"rises": "high", "falls": "low"}[first.kind], cure


def test_a_limit_that_is_timed_from_blanks_fall_is_also_timed_from_a_fall_out_of_x(chip):
    enables = [x.first for x in chip.limits if x.first.pin in ("blank", "xoe") and x.first.kind == "falls"]
    assert [event.out_of_x for event in enables] == [(0,)] * len(enables)


@pytest.mark.parametrize("row_select", ["address", "shift"])
def test_no_pin_of_the_rows_spoils_a_forecast(row_select):
    pins = model_class("tlc5940")(rows=2, row_select=row_select).pins
    assert {pin.role for name, pin in pins.items() if name.startswith("row")} == {Role.STREAM}


def test_a_board_can_tie_every_optional_pin_to_the_level_that_is_assumed_for_it(chip):
    assert [name for name, pin in chip.inputs.items() if (pin.default or 0) >> pin.width] == []


def test_only_the_tlc5911_and_the_selects_have_buses(chip):
    buses = {name: pin.width for name, pin in chip.pins.items() if pin.width > 1 and name != "row"}
    tlc5911 = {"din": 10, "dout": 10, "dcdin": 7, "dcdout": 7, "rsel": 2, "mag": 3}
    assert buses == {"tlc5911": tlc5911, "tlc5920": {"csel": 3}}.get(chip.name, {})
