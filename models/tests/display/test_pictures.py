"""Cycles become pictures, and pictures are held against those that are expected."""

from itertools import count

import numpy as np
import pytest

from tlcmodels import CHIPS, UNKNOWN, Cycle, Pulses, model_class
from tlcmodels.display import ExpectedPictures, Geometry, Scanner

STATIC = Geometry(channels_per_chip=16, bits=12)
MATRIX = Geometry(channels_per_chip=16, bits=12, rows=4)
CLOCK = count(0, 10_000)


def cycle(steps, row=0, rows=1, span=5000, current=1.0, **more):
    start, steps = next(CLOCK), np.array(steps)
    lit = np.flatnonzero(steps)
    each = np.ones(len(lit), np.int64)
    pulses = Pulses(lit, each * max(row, 0), each * start, start + abs(steps[lit]), each * current)
    return Cycle(start, start + span, steps, pulses, row=row, rows=rows, **more)


def frames(g, number):
    return np.random.default_rng(number).integers(1, g.top + 1, (number, *g.shape))


def scan(g, *pictures, order=None):
    return [cycle(picture[row], row, g.rows) for picture in pictures for row in order or range(g.rows)]


def pictures_of(g, cycles):
    scanner = Scanner(g)
    return [*scanner.feed(cycles), *scanner.finish()]


def judge(g, wanted, cycles, **options):
    expected = ExpectedPictures(g, **options)
    for picture in wanted:
        expected.add(picture)
    found = next(filter(None, map(expected.see, pictures_of(g, cycles))), None) or expected.missing(0)
    return found and found.text


@pytest.mark.parametrize("chip", CHIPS)
def test_a_geometry_comes_from_any_model(chip):
    model = model_class(chip)(chain=2)
    assert Geometry.of(model).shape == (model.rows, model.channels)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [3, 2, 1, 0], [0, 2, 1, 3]])
@pytest.mark.parametrize("missed", range(4))
def test_a_trace_that_starts_in_mid_scan_comes_into_step(order, missed):
    first, second, third = frames(MATRIX, 3)
    pictures = pictures_of(MATRIX, scan(MATRIX, first, first, second, third, order=order)[missed:-1])
    whole = [picture.values.tolist() for picture in pictures if picture.complete]
    assert whole[-2:] == [first.tolist(), second.tolist()]
    assert not pictures[-1].complete


def test_a_row_that_is_never_scanned_is_dark_and_one_that_stays_for_cycles_is_one_row():
    (frame,) = frames(MATRIX, 1)
    picture = pictures_of(MATRIX, scan(MATRIX, *[frame] * 3, order=[0, 0, 1, 1, 3, 3]))[1]
    assert picture.complete
    assert picture.values.tolist() == (frame * [[1], [1], [0], [1]]).tolist()
    assert picture.light_ps.tolist() == (2 * picture.values).tolist()


@pytest.mark.parametrize("rows_outermost", [True, False])
def test_bit_planes_make_grayscale_by_their_length(rows_outermost):
    g = Geometry(channels_per_chip=16, bits=3, planes=3, rows=2)
    (frame,) = frames(g, 1)
    order = [(row, plane) for row in range(2) for plane in (2, 0, 1)]
    order = order if rows_outermost else sorted(order, key=lambda pair: pair[1])
    cycles = [cycle(frame[row] >> plane & 1, row, 2, 1000 << plane) for row, plane in order * 2]
    assert [picture.values.tolist() for picture in pictures_of(g, cycles)] == [frame.tolist()] * 2


def test_a_divided_clock_does_not_change_the_value():
    shown = cycle([0, 12, UNKNOWN, *[4] * 13], dividers=np.full(16, 4))
    assert pictures_of(STATIC, [shown])[0].values[0, :4].tolist() == [0, 3, UNKNOWN, 1]


@pytest.mark.parametrize("g", [STATIC, MATRIX])
def test_pictures_must_come_in_order_with_nothing_between(g):
    a, b, c = frames(g, 3)
    assert judge(g, [a, b, b, c], scan(g, 0 * a, a, a, b, b, c)) is None
    assert judge(g, [a, b, c], scan(g, a, c)) == "picture 2 is wrong: the later picture 3 is shown in its place"
    assert judge(g, [a, b], scan(g, a, 0 * a, b)) == "picture 2 is wrong: the picture is dark"
    assert "picture 2 is wrong: the picture is moved by 1 channel" in judge(g, [a, b], scan(g, a, np.roll(b, 1, 1), a))
    assert "picture 1 is wrong: bit 0 of every value" in judge(g, [a, b], scan(g, a, a | 1, a, b))
    assert "picture 1 is wrong" in judge(g, [a], scan(g, b, b, a))
    assert judge(g, [a, b], scan(g, a, a)) == "picture 2 was never shown: the older picture 1 is shown in its place"
    assert judge(g, [a], []) == "picture 1 was never shown: there was no whole cycle of light"


@pytest.mark.parametrize("g", [STATIC, MATRIX])
def test_a_whole_list_may_loop_and_nothing_else_may_follow_it(g):
    a, b, c = frames(g, 3)
    assert judge(g, [a, b], scan(g, a, b, c, c)) is None
    assert judge(g, [a, b], scan(g, *[a, b] * 4, a), whole=True) is None
    assert "is wrong" in judge(g, [a, b], scan(g, a, b, c, b), whole=True)
    assert judge(g, [a, b, c], scan(g, b, c, a), whole=True, from_any=True) is None
    assert "picture 1 was never shown" in judge(g, [a, b, c], scan(g, b, c), whole=True, from_any=True)
    assert "is wrong" in judge(g, [a, b, c], scan(g, b, a, c), whole=True, from_any=True)
    assert "picture 2 is wrong: every" in judge(g, [a, b, c], scan(g, b >> 1, b >> 1), whole=True, from_any=True)


def test_pictures_may_change_at_any_row_that_stays_the_same():
    a, b, c = frames(MATRIX, 3)

    def changing_at(*rows):
        cycles = scan(MATRIX, a, a)
        for old, new, row in zip((a, b), (b, c), rows, strict=True):
            cycles += scan(MATRIX, np.vstack([old[:row], new[row:]]), new)
        return cycles

    assert judge(MATRIX, [a, b, c], changing_at(2, 2)) is None
    assert "torn" in judge(MATRIX, [a, b, c], changing_at(2, 1))
    assert "torn" in judge(MATRIX, [a, b, c], changing_at(0, 3))


def test_one_wrong_row_in_one_scan_is_found():
    (a,) = frames(MATRIX, 1)
    for row in range(4):
        for scans_before in range(3):
            spoilt = a.copy()
            spoilt[row, 5] ^= 1
            assert judge(MATRIX, [a], scan(MATRIX, *[a] * scans_before, spoilt, a, a), whole=True)


def test_what_showed_when_a_picture_was_queued_may_stay():
    a, b = frames(STATIC, 2)
    expected = ExpectedPictures(STATIC)
    first, second, third = pictures_of(STATIC, scan(STATIC, a, a, b))
    assert expected.see(first) is None
    expected.add(b)
    assert (expected.see(second), expected.waiting) == (None, 1)
    assert (expected.see(third), expected.waiting) == (None, 0)


def test_values_with_no_current_are_no_picture():
    (a,) = frames(STATIC, 1)
    assert judge(STATIC, [a], [cycle(a[0], current=0.0)]).endswith("dark, as its outputs have no current")


@pytest.mark.parametrize(
    ("values", "words"),
    [([0] * 15, "has 16 values, not 15"), ([4096] * 16, "channel 0 must be 0 to 4095"), ([0.5] * 16, "whole numbers")],
)
def test_a_picture_that_cannot_be_shown_is_refused(values, words):
    with pytest.raises(ValueError, match=words):
        ExpectedPictures(STATIC).add(values)
