"""The corners of gathering cycles into pictures, and of holding them against a list."""

from dataclasses import replace

import numpy as np
import pytest

from tlcmodels import UNKNOWN, US, Cycle, Pulses, model_class
from tlcmodels.display import ExpectedPictures, Geometry, Scanner

ONE = Geometry(channels_per_chip=4, bits=12)
ROWS = Geometry(channels_per_chip=4, bits=12, rows=3)


def cycles_of(g, *shown, **more):
    """Each is a row and its values. They begin 10 µs apart, and last 9."""
    made = []
    for at, (row, steps) in enumerate(shown):
        steps = np.resize(steps, 4)
        lit = np.flatnonzero(steps)
        each = np.ones(len(lit), np.int64)
        pulses = Pulses(lit, each * max(row, 0), each * 10 * at * US, each * (10 * at + 1) * US, each * 1.0)
        made.append(Cycle(10 * at * US, (10 * at + 9) * US, steps, pulses, row=row, rows=g.rows, **more))
    return made


def pictures_of(g, cycles):
    scanner = Scanner(g)
    return [*scanner.feed(cycles), *scanner.finish()]


def scans(g, *pictures):
    return pictures_of(g, cycles_of(g, *(each for picture in pictures for each in enumerate(picture))))


def test_a_geometry_has_the_models_figures_and_planes_only_without_grayscale():
    assert Geometry.of(model_class("tlc5971")(chain=2, lanes=3, rows=5), planes=4) == Geometry(
        channels_per_chip=12, bits=16, chain=2, lanes=3, rows=5, planes=1
    )
    for options, bits in (({}, 1), ({"planes": 4}, 4)):
        assert Geometry.of(model_class("tlc5920")(), **options) == Geometry(
            channels_per_chip=16, bits=bits, chain=1, lanes=1, rows=8, planes=bits
        )


@pytest.mark.parametrize("kind", [bool, np.uint8, int, float])
def test_a_picture_is_taken_flat_or_by_rows_and_as_any_whole_numbers(kind):
    values = (np.arange(12) % 2).astype(kind)
    for given in (values, values.reshape(3, 4)):
        assert (ROWS.picture(given).tolist(), ROWS.picture(given).dtype) == ([[0, 1, 0, 1]] * 3, np.int64)
    assert ONE.picture([4095] * 4).min() == 4095


@pytest.mark.parametrize(
    ("g", "values", "words"),
    [
        (ROWS, np.zeros((4, 3)), "a picture has 3 rows of 4 values, not 4 × 3"),
        (replace(ROWS, rows=2), [0], "a picture has 2 rows of 4 values, not 1"),
        (ONE, 7, "a picture has 4 values, not one"),
        (ONE, list("1234"), "a picture's values must be whole numbers"),
        (ROWS, [0] * 6 + [-1] * 6, "channel 2 of row 1 must be 0 to 4095, not -1"),
    ],
)
def test_a_refusal_says_what_is_wrong(g, values, words):
    with pytest.raises(ValueError, match=f"^{words}$"):
        g.picture(values)


def test_a_picture_spans_its_cycles_and_knows_when_each_row_came_on():
    picture = pictures_of(ROWS, cycles_of(ROWS, *[(0, 1), (2, 1), (2, 1)] * 3))[1]
    assert (picture.start_ps, picture.end_ps) == (30 * US, 59 * US)
    assert [picture.row_start_ps(row) for row in range(3)] == [30 * US, 30 * US, 40 * US]


@pytest.mark.parametrize(
    ("showings", "value"), [([10, 0, 13, 13], 12), ([0, 0], 0), ([7, UNKNOWN], UNKNOWN), ([[0, 8], [4, 8]], 2)]
)
def test_a_row_that_shows_for_several_cycles_has_the_mean_of_the_lit_ones(showings, value):
    (picture,) = pictures_of(ROWS, cycles_of(ROWS, (0, 1), *((1, each) for each in showings), (2, 1)))
    assert (picture.values[:, 0].tolist(), picture.values.dtype) == ([1, value, 1], np.int64)


def test_light_in_no_known_row_leaves_the_rows_that_never_came_on_unknown():
    for steps, value in ((5, UNKNOWN), (0, 0)):
        (picture,) = pictures_of(ROWS, cycles_of(ROWS, (0, 1), (UNKNOWN, steps), (2, 3)))
        assert (picture.values[:, 0].tolist(), len(picture.cycles)) == ([1, value, 3], 3 if steps else 2)


def test_two_planes_make_two_bits():
    g = Geometry(channels_per_chip=4, bits=2, planes=2)
    short, long = cycles_of(g, (0, [1, 0, 1, 0]), (0, [1, 1, 0, 0]))
    assert [x.values.tolist() for x in pictures_of(g, [replace(short, end_ps=US), long])] == [[[3, 2, 1, 0]]]


def test_a_dimmed_display_loses_its_shortest_planes():
    g = Geometry(channels_per_chip=4, bits=3, planes=3, rows=2)
    short, long, other = cycles_of(g, (0, [1, 0, 1, 0]), (0, [1, 1, 0, UNKNOWN]), (1, 1))
    (picture,) = pictures_of(g, [replace(short, end_ps=US), long, other])
    assert picture.values.tolist() == [[6, 4, 2, UNKNOWN], [4] * 4]


@pytest.mark.parametrize(
    ("rows", "found"),
    [
        ("012012", [("012", True), ("012", True)]),
        ("12012", [("12", False), ("012", True)]),
        ("20120", [("2", False), ("012", True), ("0", False)]),
        ("10210210", [("10", False), ("210", True), ("210", True)]),
        ("010101", [("01", False), ("01", True), ("01", True)]),
        ("01010", [("01", False), ("01", True), ("0", False)]),
        ("101010", [("1", False), ("01", True), ("01", True), ("0", False)]),
        ("0011220011", [("001122", True), ("0011", False)]),
        ("00112200112", [("001122", True), ("00112", False)]),
        ("01", [("01", False)]),
        ("2012012", [("2", False), ("012", True), ("012", True)]),
        ("1201", [("12", False), ("01", False)]),
    ],
)
def test_a_scan_begins_at_its_first_row_and_is_whole_if_it_is_seen_from_end_to_end(rows, found):
    pictures = pictures_of(ROWS, cycles_of(ROWS, *((int(row), 1) for row in rows)))
    assert [("".join(str(cycle.row) for cycle in x.cycles), x.complete) for x in pictures] == found


def test_a_scan_that_stays_on_one_row_is_handed_over_in_the_end():
    assert [len(x.cycles) for x in Scanner(ROWS).feed(cycles_of(ROWS, (0, 1)) * 4097)] == [4096]


@pytest.mark.parametrize(("steps", "intended", "complete"), [(0, 5, False), (0, 0, True), (1, 5, True)])
def test_a_period_that_is_cut_before_its_light_is_no_picture(steps, intended, complete):
    (picture,) = pictures_of(ONE, cycles_of(ONE, (0, steps), intended=np.full(4, intended)))
    assert (picture.complete, picture.values[0, 0]) == (complete, intended)


def listed(g, *pictures, **options):
    expected = ExpectedPictures(g, **options)
    for picture in pictures:
        expected.add(picture)
    return expected


A, B, C, D = np.random.default_rng(0).integers(1, 4096, (4, 3, 4))


def test_the_list_counts_what_has_been_shown_and_goes_on_after_a_mismatch():
    expected, counts = listed(ROWS, A, B, C), []
    for picture in scans(ROWS, A, B // 2, B // 2, C):
        found = expected.see(picture)
        counts.append((found and found.number, expected.shown, expected.waiting, expected.unshown))
    assert counts == [(None, 1, 2, [1, 2]), (2, 2, 1, [2]), (None, 2, 1, [2]), (None, 3, 0, [])]
    assert expected.missing(0) is None


def test_a_mismatch_is_timed_at_the_first_wrong_row_and_printed_with_its_table():
    expected = listed(ROWS, A, B)
    _, found = map(expected.see, scans(ROWS, A, B + [[0], [0], [1]] * np.array([0, 1, 0, 0])))
    assert (found.number, found.time_ps, found.never_shown) == (2, 50 * US, False)
    assert str(found).splitlines() == [
        f"at 50.000 µs: picture 2 is wrong: channel 1 of row 2 is {B[2, 1] + 1}, not {B[2, 1]}",
        *found.difference.table(),
    ]


def test_a_picture_that_never_came_is_timed_at_the_end():
    found = listed(ROWS, A).missing(7 * US)
    assert (found.number, found.never_shown) == (1, True)
    assert str(found) == "at 7.000 µs: picture 1 was never shown: there was no whole cycle of light"


def test_unknown_light_may_come_before_the_first_picture_only():
    expected = listed(ROWS, A, B)
    assert [x and x.number for x in map(expected.see, scans(ROWS, 0 * A - 1, A, 0 * A - 1))] == [None, None, 2]


@pytest.mark.parametrize(("shown", "name"), [(2, "the older picture 2"), (18, "the later picture 18"), (19, None)])
def test_the_eight_pictures_on_either_side_are_known_by_their_number(shown, name):
    pictures = np.random.default_rng(0).integers(1, 4096, (20, 1, 4))
    expected = listed(ONE, *pictures)
    *_, last = map(expected.see, scans(ONE, *pictures[:9], pictures[shown - 1]))
    assert (last.difference.text == f"{name} is shown in its place") == bool(name)
    assert (last.difference.kind == "other-picture") == bool(name)


def test_a_whole_list_from_any_picture_may_jump_only_across_a_break():
    first, broken, third = scans(ONE, A[:1], A[:1], C[:1])
    for between, wrong in ((broken, True), (replace(broken, complete=False), False)):
        expected = listed(ONE, A[:1], B[:1], C[:1], whole=True, from_any=True)
        assert any(map(expected.see, (first, between, third))) == wrong
