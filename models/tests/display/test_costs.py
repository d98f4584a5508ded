"""What each explanation costs in bits, which decides between those that fit, and which ones are on offer."""

from math import comb, log2

import numpy as np
import pytest

from tlcmodels.display import Geometry, difference
from tlcmodels.display.differences import _choice_bits, _dot_bits
from tlcmodels.display.transformations import transformations

PANEL = Geometry(channels_per_chip=4, bits=12, chain=2, lanes=3, rows=4)
PICTURE, OTHER = np.random.default_rng(2).integers(1, 1000, (2, *PANEL.shape))


def offered(expected, seen, g, **others):
    return list(transformations(np.reshape(expected, g.shape), np.reshape(seen, g.shape), g, others))


@pytest.mark.parametrize(("dots", "wrong", "count_bits"), [(64, 1, 1), (64, 2, 3), (64, 4, 5), (64, 8, 6), (8, 8, 3)])
def test_a_list_of_dots_says_how_many_and_which(dots, wrong, count_bits):
    assert _choice_bits(dots, wrong) == pytest.approx(log2(comb(dots, wrong)) + count_bits)


@pytest.mark.parametrize(
    ("seen", "bits"),
    [
        (40_000, 16),
        (0, 1),
        (-1, 1),
        (65_535, 1),
        (1, 16),
        (1024 + 4096, 4),
        (1024 + 4096 + 1, 16),
        (1023, 1),
        (1022, 3),
        (1024 - 16, 9),
        (300, 2),
        (20_000, 3),
    ],
)
def test_a_dots_value_is_given_in_the_cheapest_way(seen, bits):
    """As an end of the range, one flipped bit, a small step, a value from elsewhere in the picture, or in full."""
    g, expected = Geometry(channels_per_chip=8, bits=16), np.array([[1024, 300, 300, 20_000, 5, 6, 7, 8]])
    assert _dot_bits(expected, np.full(g.shape, seen), g)[0, 0] == pytest.approx(bits)
    assert not _dot_bits(expected % 2, expected % 2, Geometry(channels_per_chip=8, bits=1)).any()


def test_each_explanation_has_its_cost():
    """A figure n costs 2 + 2 log n. A move that wraps is cheaper than one that leaves dark or open dots."""
    costs = {}
    for each in offered(PICTURE, PICTURE // 2 | 1, PANEL, it=OTHER, that=OTHER):
        costs.setdefault(each.text, []).append(each.choice_bits)
    choices, lit = np.count_nonzero(OTHER != PICTURE), PICTURE.size
    wanted = {
        "moved by 1 channel, towards channel 0": [4, 5, 5],
        "moved by 2 channels within each chip, towards higher": [7, 8, 8],
        "moved by 2 chips, towards higher": [6, 7, 7],
        "moved by 2 rows: each row's values show 2 rows late": [5, 6, 6],
        "moved by 4 bits, as by clocks too many": [7],
        "the lanes are in reverse": [4.5],
        "the channels are in reverse order in groups of 3": [5],
        "the bits of each byte": [3],
        "the 10 bits of each value": [5],
        "bit 1 of the row number is inverted": [6],
        "every lane shows the values of lane 2": [6],
        "no value is above": [8],
        "divided by 2048": [2 + 2 * log2(11)],
        "multiplied by 16": [7, 7, 7],
        "scaled to": [12 + log2(3) * lit],
        "on it is that": [2 + log2(lit)],
        "dots of that": [2 + choices],
    }
    for words, bits in wanted.items():
        assert [each for text, each in costs.items() if words in text] == [pytest.approx(bits)], words


@pytest.mark.parametrize(
    ("seen", "kind", "bits"),
    [
        (PICTURE | 1024, "stuck-bit", [1 + log2(12)]),
        (PICTURE | 3072, "stuck-bit", [1 + 2 * log2(12)]),
        (PICTURE | 3075, "stuck-bit", [14]),
        (PICTURE + 4, "offset", [8] * 6),
    ],
)
def test_a_figure_that_is_read_from_the_picture_costs_its_bits(seen, kind, bits):
    assert [each.choice_bits for each in offered(PICTURE, seen, PANEL) if each.kind == kind] == pytest.approx(bits)


@pytest.mark.parametrize(("channels", "kind"), [(54, "dots"), (55, "reversed-channels")])
def test_a_name_must_be_seven_bits_shorter_than_the_list_of_dots(channels, kind):
    """Two dots of n list in 3 + log(n (n - 1) / 2) bits and 1 for each value. Reversing the chip costs 4 + 4.5."""
    picture = [7, *[9] * (channels - 2), 8]
    assert difference(picture, picture[::-1], Geometry(channels_per_chip=channels, bits=12)).kind == kind


def texts(g, kind):
    picture = np.full(g.shape, g.top)
    return {each.text for each in offered(picture, picture // 2, g) if each.kind == kind}


def figures(found, noun):
    return sorted({int(text.split()[5]) for text in found if text.split()[6].rstrip("s,:") == noun})


def test_moves_are_tried_up_to_63_channels_or_chips_every_row_and_three_values():
    wide, small = Geometry(channels_per_chip=5, bits=1, chain=70), Geometry(channels_per_chip=2, bits=4, rows=3)
    assert figures(texts(wide, "moved-channels"), "channel") == [n for n in range(1, 64) if n % 5]
    assert figures(texts(wide, "moved-channels"), "chip") == list(range(1, 64))
    assert figures(texts(small, "moved-channels"), "channel") == [1]
    assert figures(texts(small, "moved-rows"), "row") == [1, 2]
    assert figures(texts(small, "moved-bits"), "bit") == [1, 2, 3, 5, 6, 7]
    assert figures(texts(PANEL, "moved-bits"), "bit") == [n for n in range(1, 36) if n % 12]


def test_values_are_scaled_only_within_their_width():
    assert texts(Geometry(channels_per_chip=2, bits=1), "scaled") == set()
    assert texts(Geometry(channels_per_chip=2, bits=2), "scaled") == {
        f"every value is {how}" for how in ("divided by 2", "multiplied by 2", "scaled to 33.3 %")
    }


def test_an_address_may_be_wrong_only_in_ways_that_stay_within_the_picture():
    found = texts(Geometry(channels_per_chip=1, bits=1, rows=4, lanes=3), "wrong-address")
    stuck = [(0, "row", "stuck at 1"), (1, "row", "stuck at 1"), (0, "row", "inverted"), (1, "row", "inverted")]
    stuck += [(bit, noun, "stuck at 0") for bit in (0, 1) for noun in ("row", "lane")]
    alone = [("row", 0), ("row", 3), ("lane", 0), ("lane", 2), ("channel", 0)]
    assert found == {
        *(f"bit {bit} of the {noun} number is {how}" for bit, noun, how in stuck),
        *(f"every {noun} shows the values of {noun} {only}" for noun, only in alone),
    }


def test_values_that_leave_the_range_wrap_or_are_clipped_or_stay():
    g, picture = Geometry(channels_per_chip=4, bits=4), [0, 1, 5, 14]

    def results(seen, words):
        return [each.result[0].tolist() for each in offered(picture, seen, g) if words in each.text]

    assert results([0, 2, 10, 15], "multiplied by 2") == [[0, 2, 10, 12], [0, 2, 10, 15], [0, 2, 10, 28]]
    assert results([0, 4, 15, 15], "every value is 3 too high") == [[3, 4, 8, 15], [3, 4, 8, 17], [3, 4, 8, 1]]
    assert results([0, 4, 15, 15], "lit value is 3 too high") == [[0, 4, 8, 15], [0, 4, 8, 17], [0, 4, 8, 1]]
    assert results([0, 0, 1, 10], "every value is 4 too low") == [[0, 0, 1, 10], [0, 0, 1, 10], [12, 13, 1, 10]]
    assert results([0, 0, 0, 1], "every value is 13 too low")
    assert results([7, 3, 0, 0], "every value is 2 too high")
    assert results([0, 1, 1, 1], "no value is above") == [[0, 1, 1, 1]]
    assert results([0, 2, 10, 15], "scaled to 200 %") == [[0, 2, 10, 15]]
    assert results([1, 3, 9, 15], "scaled to 200 %") == [[1, 3, 9, 15]]
    assert results([2, 4, 8, 15], "scaled to 200 %") == [[0, 2, 10, 15]]
