"""Shifting, latching and the data outputs: Tables 1 and 5."""

import pytest

from tlcmodels import NS, UNKNOWN, Severity, X, model_class
from tlcmodels.tlc5911 import Tlc5911
from tlcmodels.trace import all_x, all_z

RAMP = [31 * n + 5 for n in range(32)]
DOTS = [3 * n + 1 for n in range(32)]


def latched(result):
    return [(latch.register, latch.values.tolist()) for latch in result.latches]


def test_the_registry_knows_the_chip():
    assert model_class("TLC5911") is Tlc5911


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"lanes": 2}, "no lanes"), ({"rbias_ohm": 47_000}, "Table 7"), ({"wdcap_pf": -1}, "wdcap_pf must be")],
)
def test_an_impossible_option_is_refused_by_name(options, cause):
    with pytest.raises(ValueError, match=cause):
        Tlc5911(**options)


@pytest.mark.parametrize("dpol", [1, 0])
def test_port_a_writes_the_register_that_rsel_selects_on_the_edge_that_dpol_selects(board, dpol):
    pins = board(bcena=1, dcena=1, dpol=dpol).write("gs", RAMP).write("bc", [0x155, 0x2AA]).write("dc", DOTS)
    chip, result = pins.run(chain=2)
    assert latched(result) == [("gs", RAMP), ("bc", [0x155, 0x2AA]), ("dc", DOTS)]
    assert chip.latched["bc"].tolist() == [0x155, 0x2AA]
    assert not chip.findings


def test_the_first_word_sent_reaches_out15_and_the_latch_is_dated_by_its_rise(board):
    pins = board().shift("dclk", "din", [7] + [0] * 15).wait(100 * NS)
    rose = pins.now_ps
    _, result = pins.pulse("xlatch", gap_ps=0).run()
    assert (result.latches[0].time_ps, result.latches[0].values[15]) == (rose, 7)


@pytest.mark.parametrize("rsel", [0b00, 0b01])
def test_port_b_writes_dot_correction_while_rsel1_is_low(board, rsel):
    chip, result = board(dcena=1, rsel=rsel).write_b(DOTS).run(chain=2)
    assert latched(result) == [("dc", DOTS)]
    assert not chip.findings


def test_both_ports_shift_at_once(board):
    pins = board(dcena=1)
    start = pins.now_ps
    pins.write("gs", RAMP).now_ps = start
    chip, result = pins.write_b(DOTS).run(chain=2)
    assert latched(result) == [("gs", RAMP), ("dc", DOTS)]
    assert not chip.findings


def test_port_b_is_not_connected_while_port_a_has_dot_correction(board):
    chip, result = board(dcena=1).write("dc", DOTS[:16]).write_b([0] * 16).pulse("xlatch").run()
    assert latched(result) == [("dc", DOTS[:16])] * 2
    assert chip.findings.names() == {"latch-ignored"}


def test_with_rsel_at_11_nothing_shifts_or_latches_and_the_outputs_are_unknown(board, changes):
    pins = board(dcena=1).write("gs", RAMP[:16]).write_b(DOTS[:16])
    since = pins.now_ps
    chip, result = pins.set(rsel=3).send([1] * 16).pulse("xlatch").set(rsel=0).pulse("xlatch").run()
    assert latched(result)[2:] == [("gs", RAMP[:16])]
    assert [value for _, value in changes(result, "dout", since)] == [all_x(10), RAMP[15]]
    assert [value for _, value in changes(result, "dcdout", since)] == [all_x(7), DOTS[15]]
    assert [(f.name, f.count) for f in chip.findings.errors] == [("rsel-inhibited", 17)]


def test_rsel_may_pass_through_11(board):
    chip, _ = board(rsel=1).set(rsel=3).wait(5 * NS).set(rsel=2).run()
    assert not chip.findings


def test_nothing_shifts_while_xenable_is_high(board):
    chip, result = board().send(RAMP[:16]).set(xenable=1).send([0] * 5).pulse("xlatch").run()
    assert latched(result) == [("gs", RAMP[:16])]
    assert not chip.findings


def test_dout_gives_back_the_words_of_a_chain_ago_45_ns_after_each_edge(board, changes):
    pins = board().send(RAMP)
    since = pins.now_ps
    _, result = pins.send([0] * 31).run(chain=2)
    assert changes(result, "dout", since) == [(since + (145 + 200 * n) * NS, RAMP[30 - n]) for n in range(31)]


def test_fast_outputs_follow_in_15_ns(board, changes):
    pins = board(rsel=1).send([5])
    assert changes(pins.run(fast_outputs=True)[1], "dout") == [(1115 * NS, 5)]


def test_dot_correction_on_port_a_ignores_din7_to_din9_and_gives_zeros_there(board, changes):
    _, result = board(dcena=1).write("dc", [0x3D5] * 15 + [0x55 | X << 9]).run()
    assert latched(result) == [("dc", [0x55] * 16)]
    assert changes(result, "dout")[-1][1] == changes(result, "dcdout")[-1][1] == 0x55


def test_dout_follows_rsel_in_40_ns_and_xoe_in_25_and_35_ns(board, changes):
    pins = board(bcena=1).write("gs", [9] * 16).write("bc", [4])
    t = pins.now_ps
    _, result = pins.set(rsel=0).wait(100 * NS).set(xoe=1).wait(100 * NS).set(xoe=0).run()
    assert changes(result, "dout", t) == [(t + 40 * NS, 9), (t + 125 * NS, all_z(10)), (t + 235 * NS, 9)]


def test_one_chip_shifts_with_xoe_high_but_a_chain_loses_its_data(board):
    alone, result = board(xoe=1).write("gs", RAMP[:16]).run()
    assert (latched(result), len(alone.findings)) == ([("gs", RAMP[:16])], 0)
    chain, result = board(xoe=1).write("gs", RAMP).run(chain=2)
    assert latched(result) == [("gs", RAMP[:16] + [UNKNOWN] * 16)]
    assert chain.findings.names(Severity.ERROR) == {"shift-without-dout"}


@pytest.mark.parametrize(("stuck_at", "word", "dot"), [(0, 0, 0), (1, 1023, 127)])
def test_a_cut_wire_starves_the_chips_behind_it_on_both_ports(board, stuck_at, word, dot):
    chip = Tlc5911(chain=2)
    chip.set_cut(0, stuck_at)
    result = chip.run(board(dcena=1).write("gs", RAMP).write_b(DOTS).done())
    assert latched(result) == [("gs", RAMP[:16] + [word] * 16), ("dc", DOTS[:16] + [dot] * 16)]


@pytest.mark.parametrize(("clock", "data", "latch"), [("dclk", "din", "xlatch"), ("dcclk", "dcdin", "xdclat")])
def test_an_open_latch_lets_shifted_data_through(board, clock, data, latch):
    pins = board(dcena=1).shift(clock, data, [1] * 15).set(**{latch: 1}).shift(clock, data, [2]).set(**{latch: 0})
    chip, result = pins.run()
    assert result.latches[0].values.tolist() == [2] + [1] * 15
    assert chip.findings.names() == {"clock-during-latch"}


@pytest.mark.parametrize(
    ("register", "words", "rules"),
    [
        ("gs", 0, set()),
        ("gs", 31, {"short-frame"}),
        ("gs", 32, set()),
        ("gs", 33, {"surplus-bits"}),
        ("gs", 47, {"surplus-bits"}),
        ("gs", 64, {"long-frame"}),
        ("dc", 64, set()),
        ("gs", 48, {"long-frame"}),
        ("dc", 16, {"short-frame"}),
        ("bc", 1, {"short-frame"}),
        ("bc", 2, set()),
        ("bc", 3, {"long-frame"}),
    ],
)
def test_a_latch_needs_a_word_for_each_stage_and_less_than_a_chip_more(board, register, words, rules):
    chip, _ = board(bcena=1, dcena=1).write(register, [1] * words).run(chain=2)
    assert chip.findings.names() == rules


def test_a_short_frame_moves_the_old_words_along(board):
    _, result = board().write("gs", RAMP).write("gs", [0] * 16).run(chain=2)
    assert result.latches[1].values.tolist() == [0] * 16 + RAMP[:16]


def test_a_capture_may_start_in_mid_frame_but_only_once(board):
    assert not board().write("gs", [1] * 5).run(from_power_up=False)[0].findings
    chip, _ = board().write("gs", [1] * 5).write("gs", [1] * 5).run(from_power_up=False)
    assert [(f.name, f.count) for f in chip.findings] == [("short-frame", 1)]


@pytest.mark.parametrize(
    ("dpol", "xenable", "rules"), [(1, 0, {"rsel-during-clock"}), (0, 0, {"rsel-during-clock"}), (1, 1, set())]
)
def test_rsel_changes_only_while_an_enabled_dclk_is_idle(board, dpol, xenable, rules):
    pins = board(dpol=dpol, xenable=xenable).set(dclk=dpol).wait(50 * NS).set(rsel=1).wait(50 * NS).set(dclk=1 - dpol)
    assert pins.run()[0].findings.names() == rules


@pytest.mark.parametrize("latch", ["xlatch", "xdclat"])
def test_rsel_may_not_change_under_an_open_latch(board, latch):
    pins = board(bcena=1, dcena=1).set(**{latch: 1}).wait(99 * NS).set(rsel=1).wait(99 * NS).set(**{latch: 0})
    assert pins.run()[0].findings.names() == {"rsel-during-latch"}


def test_xenable_falling_within_a_dclk_pulse_is_a_note_and_shifts_nothing(board):
    pins = board().send(RAMP[:16]).set(xenable=1).wait(50 * NS).set(dclk=1).wait(50 * NS).set(xenable=0)
    chip, result = pins.wait(50 * NS).set(dclk=0).pulse("xlatch").run()
    assert latched(result) == [("gs", RAMP[:16])]
    assert chip.findings.names() == chip.findings.names(Severity.NOTE) == {"enable-during-clock"}


@pytest.mark.parametrize(("xenable", "value", "rules"), [(0, UNKNOWN, {"mode-change"}), (1, 1, set())])
def test_dpol_changes_safely_only_while_xenable_is_high(board, xenable, value, rules):
    chip, result = board().send([1] * 16).set(xenable=xenable).wait(50 * NS).set(dpol=0).pulse("xlatch").run()
    assert (latched(result), chip.findings.names()) == ([("gs", [value] * 16)], rules)


@pytest.mark.parametrize("pin", ["dclk", "xenable", "rsel"])
def test_x_on_a_pin_that_steers_a_shift_makes_the_words_unknown(board, pin):
    pins = board().send([1] * 16).wait(50 * NS).set(**{pin: X}).send([1]).set(**{pin: 0}).pulse("xlatch")
    chip, result = pins.run()
    assert result.latches[0].values[1:].tolist() == [UNKNOWN] * 15
    assert chip.findings.names() == {"floating-pin"}


def test_x_on_xlatch_makes_unknown_only_the_words_that_would_change(board):
    pins = board().write("gs", [1] * 16).send([1] * 15 + [2]).set(xlatch=X).wait(99 * NS).set(xlatch=0)
    assert pins.cycle(4).run()[1].cycles[0].steps.tolist() == [1] * 15 + [UNKNOWN]


@pytest.mark.parametrize("pin", ["din", "dclk", "xenable", "xlatch", "rsel", "dpol", "gsclk", "gspol", "mag", "blank"])
def test_a_pin_that_was_not_recorded_is_nobodys_fault(board, pin):
    trace = board().write("gs", RAMP[:16]).cycle().cycle().done()
    del trace.waves[pin]
    chip = Tlc5911(unseen=[pin])
    result = chip.run(trace)
    assert not chip.findings
    assert all((cycle.steps == UNKNOWN).all() for cycle in result.cycles)
