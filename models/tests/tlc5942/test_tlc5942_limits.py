"""Recommended Operating Conditions, AC characteristics."""

import pytest

from tlcmodels import NS, US, Severity, Trace
from tlcmodels.tlc5942 import Tlc5942


def port_cases(clock, data, latch):
    """(rule, ps, pins that start away from idle, the first change, the second)."""
    return [
        (f"fclk-{clock}", 33_334, [], (clock, 1), (clock, 1)),
        ("twh0", 10 * NS, [], (clock, 1), (clock, 0)),
        ("twl0", 10 * NS, [clock], (clock, 0), (clock, 1)),
        ("twh1", 30 * NS, [], (latch, 1), (latch, 0)),
        ("tsu0", 3 * NS, [], (data, 1), (clock, 1)),
        ("tsu2", 100 * NS, [], (latch, 1), (clock, 1)),
        ("th0", 3 * NS, [], (clock, 1), (data, 1)),
        ("th1", 30 * NS, [], (clock, 1), (latch, 1)),
    ]


CASES = [
    *port_cases("gssclk", "gssin", "xgslat"),
    *port_cases("dcsclk", "dcsin", "xdclat"),
    ("twh1", 30 * NS, ["blank"], ("blank", 1), ("blank", 0)),
    ("tsu1", 10 * NS, [], ("blank", 0), ("gssclk", 1)),
    ("tsu3", 15 * NS, ["xgslat"], ("xgslat", 0), ("gssclk", 1)),
]
IDLE = dict(gssclk=0, gssin=0, xgslat=0, blank=1, dcsclk=0, dcsin=0, xdclat=0)


def interval(flipped, first, second, gap_ps):
    changes = [(0, pin, level ^ (pin in flipped)) for pin, level in IDLE.items()]
    changes += [(US, *first), (US + gap_ps, *second)]
    if first == second:
        changes.append((US + gap_ps // 2, first[0], 0))
    return Trace.from_changes(changes, 2 * US)


def running_chip(**options):
    return Tlc5942(from_power_up=False, **options)


@pytest.mark.parametrize(("rule", "min_ps", "flipped", "first", "second"), CASES)
def test_a_limit_is_met_exactly_and_broken_by_one_picosecond(at_the_limit, rule, min_ps, flipped, first, second):
    at_the_limit(running_chip, rule, min_ps, lambda gap: interval(flipped, first, second, gap))


def test_no_limit_lacks_a_case():
    limits = [(x.rule.name, x.min_ps, x.first.pin, x.second.pin) for x in Tlc5942().limits]
    assert sorted(limits) == sorted((rule, ps, first[0], second[0]) for rule, ps, _, first, second in CASES)


@pytest.mark.parametrize(("resolution_ps", "severity"), [(0, Severity.ERROR), (125 * NS, Severity.UNDECIDED)])
def test_a_latch_with_a_clock_edge_is_an_error_unless_the_samples_are_too_coarse(resolution_ps, severity):
    chip = running_chip(resolution_ps=resolution_ps)
    chip.run(interval([], ("xgslat", 1), ("gssclk", 1), 0))
    assert chip.findings.names() == chip.findings.names(severity) == {"th1", "tsu2"}
