"""Every AC limit, met exactly and missed by 1 ps. The figures here are typed from the datasheet again."""

from functools import partial

import pytest

from tlcmodels import NS, US, Severity
from tlcmodels.tlc5911 import Tlc5911

# rule: (ps, the change that opens the interval, the change that closes it, levels set well before)
INTERVALS = {
    "twh-dclk": (20_000, {"dclk": 1}, {"dclk": 0}, {}),
    "twl-dclk": (20_000, {"dclk": 0}, {"dclk": 1}, {"dclk": 1}),
    "twh-dcclk": (20_000, {"dcclk": 1}, {"dcclk": 0}, {}),
    "twl-dcclk": (20_000, {"dcclk": 0}, {"dcclk": 1}, {"dcclk": 1}),
    "twh-gsclk": (40_000, {"gsclk": 1}, {"gsclk": 0}, {}),
    "twl-gsclk": (40_000, {"gsclk": 0}, {"gsclk": 1}, {"gsclk": 1}),
    "twh-wdtrg": (40_000, {"wdtrg": 1}, {"wdtrg": 0}, {}),
    "twl-wdtrg": (40_000, {"wdtrg": 0}, {"wdtrg": 1}, {"wdtrg": 1}),
    "twh-xlatch": (30_000, {"xlatch": 1}, {"xlatch": 0}, {}),
    "twh-xdclat": (30_000, {"xdclat": 1}, {"xdclat": 0}, {}),
    "tsu-din-dclk": (5_000, {"din": 512}, {"dclk": 1}, {}),
    "tsu-dcdin-dcclk": (5_000, {"dcdin": 64}, {"dcclk": 1}, {}),
    "tsu-blank-gsclk": (10_000, {"blank": 0}, {"gsclk": 1}, {}),
    "tsu-xenable-dclk": (15_000, {"xenable": 0}, {"dclk": 1}, {"xenable": 1}),
    "tsu-xlatch-dclk": (10_000, {"xlatch": 0}, {"dclk": 1}, {"xlatch": 1}),
    "tsu-xlatch-gsclk": (10_000, {"xlatch": 0}, {"gsclk": 1}, {"xlatch": 1, "blank": 0}),
    "tsu-xdclat-dcclk": (10_000, {"xdclat": 0}, {"dcclk": 1}, {"xdclat": 1}),
    "tsu-rsel-dclk": (10_000, {"rsel": 1}, {"dclk": 1}, {}),
    "tsu-rsel-dcclk": (15_000, {"rsel": 1}, {"dcclk": 1}, {}),
    "tsu-rsel-xlatch": (30_000, {"rsel": 1}, {"xlatch": 1}, {}),
    "tsu-rsel-xdclat": (15_000, {"rsel": 1}, {"xdclat": 1}, {}),
    "th-din-dclk": (15_000, {"dclk": 1}, {"din": 1}, {}),
    "th-dcdin-dcclk": (15_000, {"dcclk": 1}, {"dcdin": 1}, {}),
    "th-xenable-dclk": (20_000, {"dclk": 1}, {"xenable": 1}, {}),
    "th-xlatch-dclk": (30_000, {"dclk": 1}, {"xlatch": 1}, {}),
    "th-xdclat-dcclk": (20_000, {"dcclk": 1}, {"xdclat": 1}, {}),
    "th-rsel-dcclk": (20_000, {"dcclk": 1}, {"rsel": 1}, {}),
    "th-rsel-xlatch": (20_000, {"xlatch": 0}, {"rsel": 1}, {"xlatch": 1}),
    "th-rsel-xdclat": (10_000, {"xdclat": 0}, {"rsel": 1}, {"xdclat": 1}),
}
PERIODS = [
    ("fdclk", "dclk", 1, 50_000),
    ("fdclk", "dclk", 2, 66_667),
    ("fdcclk", "dcclk", 1, 50_000),
    ("fdcclk", "dcclk", 2, 66_667),
    ("fgsclk", "gsclk", 1, 125_000),
    ("fwdt", "wdtrg", 1, 125_000),
]
RATIOS = list(enumerate([262, 522, 1042, 2082, 4162, 8322, 16642], 1))
CASCADE = [("cascade-rsel", 45_000, {"rsel": 1}), ("cascade-xoe", 40_000, {"xoe": 0})]

mid_capture = partial(Tlc5911, from_power_up=False)


def interval(board, opens, closes, before, gap_ps, polarity=1):
    def sensed(levels):
        return {pin: 1 - v if pin in ("dclk", "gsclk") and not polarity else v for pin, v in levels.items()}

    pins = board(dpol=polarity, gspol=polarity).set(**sensed(before)).wait(US)
    return pins.set(**sensed(opens)).wait(gap_ps).set(**sensed(closes)).done()


def test_no_limit_lacks_a_case():
    cases = {*INTERVALS, *(case[0] for case in PERIODS + CASCADE), "fpllclk", "th-rsel-dclk"}
    assert {limit.rule.name for limit in Tlc5911(chain=2).limits} == cases


@pytest.mark.parametrize(
    ("rule", "polarity"),
    [(rule, 1) for rule in INTERVALS]
    + [(rule, 0) for rule in INTERVALS if rule.endswith(("-dclk", "-gsclk")) and not rule.startswith("tw")],
)
def test_an_interval(board, at_the_limit, rule, polarity):
    min_ps, *changes = INTERVALS[rule]
    at_the_limit(mid_capture, rule, min_ps, partial(interval, board, *changes, polarity=polarity))


def test_rsel_holds_for_20_ns_after_dclk(board):
    # RSEL must also wait for DCLK to go idle, which takes the same 20 ns, so this limit never breaks alone.
    legal, broken = Tlc5911(), Tlc5911()
    legal.run(interval(board, {"dclk": 1}, {"dclk": 0, "rsel": 1}, {}, 20_000))
    broken.run(interval(board, {"dclk": 1}, {"dclk": 0, "rsel": 1}, {}, 19_999))
    assert (len(legal.findings), legal.margins["th-rsel-dclk"].slack_ps) == (0, 0)
    assert broken.findings.names(Severity.ERROR) == {"th-rsel-dclk", "twh-dclk"}


@pytest.mark.parametrize(("rule", "pin", "chain", "min_ps"), PERIODS)
def test_a_frequency(board, at_the_limit, rule, pin, chain, min_ps):
    at_the_limit(partial(Tlc5911, chain=chain), rule, min_ps, lambda period: board().clock(pin, 3, period).done())


@pytest.mark.parametrize(("mag", "ratio"), RATIOS)
def test_the_pll_gives_16_mhz_at_most(board, at_the_limit, mag, ratio):
    at_the_limit(Tlc5911, "fpllclk", ratio * 62_500, lambda period: board(mag=mag).count(3, period).done())


def test_a_pll_that_fills_the_level_is_limited_by_the_level(board, at_the_limit):
    chip = partial(Tlc5911, pll_fills_level=True)
    at_the_limit(chip, "fpllclk", 262 * 62_500, lambda high: board(mag=1).pulse("gsclk", high).done())


@pytest.mark.parametrize(("rule", "min_ps", "opens"), CASCADE)
def test_in_a_cascade_dout_must_settle_before_the_next_shift(board, rule, min_ps, opens):
    def warnings(chain, gap_ps):
        chip = Tlc5911(chain=chain)
        chip.run(interval(board, opens, {"dclk": 1}, {"xoe": int("xoe" in opens)}, gap_ps))
        return chip.findings.names(Severity.WARNING)

    assert (warnings(2, min_ps), warnings(2, min_ps - 1), warnings(1, min_ps - 1)) == (set(), {rule}, set())


@pytest.mark.parametrize("rule", [rule for rule in INTERVALS if not rule.startswith("tw")])
def test_edges_at_one_time_are_an_error_when_exact_and_undecided_within_one_sample(board, rule):
    trace = interval(board, *INTERVALS[rule][1:], 0)
    exact, sampled = mid_capture(), mid_capture(resolution_ps=42 * NS)
    exact.run(trace)
    sampled.run(trace)
    assert rule in exact.findings.names(Severity.ERROR) & sampled.findings.names(Severity.UNDECIDED)
    assert sampled.findings.errors == []


def test_xenable_may_not_rise_just_before_the_edge_that_it_is_to_block(board):
    chip, _ = board().set(xenable=1).wait(5 * NS).set(dclk=1).run()
    assert chip.findings.names() == {"tsu-xenable-dclk"}


def test_din_and_xlatch_are_free_of_a_disabled_dclk_and_xlatch_of_a_blanked_gsclk(board):
    chip, _ = board(xenable=1).set(din=3, xlatch=1, dclk=1, gsclk=1).run()
    assert not chip.findings


def test_a_message_says_what_happened_and_what_was_needed(board):
    chip, _ = board().set(din=1).wait(3 * NS).set(dclk=1).run()
    assert [str(finding) for finding in chip.findings] == [
        "error tsu-din-dclk at 1.000 µs: DIN changed 3 ns before DCLK shifted, needs 5 ns (TLC5911 AC characteristics)"
    ]
