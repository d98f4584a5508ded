"""The exact kind and words of each difference, and the table under them."""

import numpy as np
import pytest

from tlcmodels.display import Geometry, difference

ONE = Geometry(channels_per_chip=8, bits=12)
CHAIN = Geometry(channels_per_chip=6, bits=12, chain=4)
PANEL = Geometry(channels_per_chip=4, bits=12, chain=3, lanes=3, rows=4)
WIDE = Geometry(channels_per_chip=12, bits=8, chain=8)


def pictures(g):
    return np.random.default_rng(1).integers(1, g.top, (2, *g.shape))


def parts(picture):
    return picture.reshape(4, 3, 3, 4)


def resent(g, change, chips=None):
    """Changes the bits of each run of so many chips, as they are sent."""

    def changed(picture):
        runs = picture.reshape(-1, g.channels_per_chip * (chips or g.chain))
        sent = [change("".join(f"{value:0{g.bits}b}" for value in run[::-1])) for run in runs]
        return np.array([[int(piece, 2) for piece in pieces(text, g.bits)][::-1] for text in sent])

    return changed


def pieces(text, size):
    return [text[at : at + size] for at in range(0, len(text), size)]


def turned(size, unit=1):
    return lambda text: "".join(each for group in pieces(text, size) for each in pieces(group, unit)[::-1])


def bit_of_number(axis, change):
    return lambda p: p.reshape(4, 3, -1).take(change(np.arange((4, 3, 12)[axis])), axis)


MOVED, UP, DOWN = "the picture is moved by ", ", towards higher channels", ", towards channel 0"
REVERSED = " are in reverse order"
CASES = [
    (ONE, lambda p: np.roll(p, 1), "moved-channels", f"{MOVED}1 channel{UP}"),
    (ONE, lambda p: np.append(p[0, 3:], [0, 0, 0]), "moved-channels", f"{MOVED}3 channels{DOWN}"),
    (CHAIN, lambda p: np.append([7, 1999], p[0, :-2]), "moved-channels", f"{MOVED}2 channels{UP}"),
    (CHAIN, lambda p: np.append(p[0, 2:], [7, 1999]), "moved-channels", f"{MOVED}2 channels{DOWN}"),
    (CHAIN, lambda p: np.append([0] * 12, p[0, :12]), "moved-channels", f"{MOVED}2 chips{UP}"),
    (WIDE, lambda p: np.append([0] * 72, p[0, :24]), "moved-channels", f"{MOVED}6 chips{UP}"),
    (WIDE, lambda p: np.append([0] * 63, p[0, :33]), "moved-channels", f"{MOVED}63 channels{UP}"),
    (CHAIN, lambda p: np.roll(p.reshape(4, 6), -1, 1), "moved-channels", f"{MOVED}1 channel within each chip{DOWN}"),
    (PANEL, lambda p: np.roll(parts(p), 1, 2), "moved-channels", f"{MOVED}1 chip within each lane{UP}"),
    (PANEL, lambda p: np.roll(p, 1), "moved-channels", f"{MOVED}1 channel, running on from row to row{UP}"),
    (PANEL, lambda p: np.roll(p, 1, 0), "moved-rows", f"{MOVED}1 row: each row's values show 1 row late"),
    (
        PANEL,
        lambda p: np.vstack([p[2:], 0 * p[:2]]),
        "moved-rows",
        f"{MOVED}2 rows: each row's values show 2 rows early",
    ),
    (
        CHAIN,
        resent(CHAIN, lambda t: t[1:] + "0"),
        "moved-bits",
        f"{MOVED}1 bit, as by clocks too many before the latch",
    ),
    (
        CHAIN,
        resent(CHAIN, lambda t: "1" * 35 + t[:-35]),
        "moved-bits",
        f"{MOVED}35 bits, as by clocks too few before the latch",
    ),
    (
        CHAIN,
        resent(CHAIN, lambda t: "00" + t[:-2], chips=1),
        "moved-bits",
        f"{MOVED}2 bits within each chip, as by clocks too few before the latch",
    ),
    (PANEL, lambda p: parts(p)[..., ::-1, ::-1], "reversed-channels", f"the channels{REVERSED}"),
    (PANEL, lambda p: parts(p)[..., ::-1], "reversed-channels", f"the channels of each chip{REVERSED}"),
    (PANEL, lambda p: parts(p)[:, :, ::-1], "reversed-chips", f"the chips{REVERSED}"),
    (PANEL, lambda p: parts(p)[:, ::-1], "reversed-lanes", f"the lanes{REVERSED}"),
    (PANEL, lambda p: p[::-1], "reversed-rows", f"the rows{REVERSED}"),
    (PANEL, lambda p: p[:, ::-1], "reversed-channels", f"the channels of all lanes together{REVERSED}"),
    (PANEL, lambda p: p[::-1, ::-1], "reversed-picture", "the rows and the channels are both in reverse order"),
    *(
        (
            CHAIN,
            lambda p, n=n: p.reshape(-1, n)[:, ::-1],
            "reversed-channels",
            f"the channels{REVERSED} in groups of {n}",
        )
        for n in (2, 3, 4, 8)
    ),
    (CHAIN, resent(CHAIN, turned(12)), "reversed-bits", f"the bits of each value{REVERSED}"),
    (CHAIN, resent(CHAIN, turned(288)), "reversed-bits", f"the bits of the whole frame{REVERSED}"),
    (CHAIN, resent(CHAIN, turned(72)), "reversed-bits", f"the bits of each chip's frame{REVERSED}"),
    (CHAIN, resent(CHAIN, turned(8)), "reversed-bits", f"the bits of each byte{REVERSED}"),
    *(
        (CHAIN, resent(CHAIN, turned(8 * n, 8)), "reversed-bytes", f"the bytes{REVERSED} in groups of {n}")
        for n in (2, 3, 4)
    ),
    (CHAIN, resent(CHAIN, turned(288, 8)), "reversed-bytes", f"the bytes of the whole frame{REVERSED}"),
    (PANEL, bit_of_number(0, lambda n: 0 * n), "wrong-address", "every row shows the values of row 0"),
    (PANEL, bit_of_number(1, lambda n: 0 * n + 2), "wrong-address", "every lane shows the values of lane 2"),
    (PANEL, bit_of_number(0, lambda n: n | 2), "wrong-address", "bit 1 of the row number is stuck at 1"),
    (PANEL, bit_of_number(0, lambda n: n ^ 1), "wrong-address", "bit 0 of the row number is inverted"),
    (PANEL, bit_of_number(2, lambda n: n & 7), "wrong-address", "bit 3 of the channel number is stuck at 0"),
    (CHAIN, lambda p: p | 1, "stuck-bit", "bit 0 of every value is stuck at 1"),
    (CHAIN, lambda p: p & 255, "stuck-bit", "bits 8 to 11 of every value are stuck at 0"),
    (CHAIN, lambda p: p | 48, "stuck-bit", "bits 4 to 5 of every value are stuck at 1"),
    (CHAIN, lambda p: p | 20, "stuck-bit", "bits 2, 4 of every value are stuck at 1"),
    (CHAIN, lambda p: np.minimum(p, 1000), "capped", "no value is above 1000, as if the cycle were cut short"),
    (CHAIN, lambda p: p // 2, "scaled", "every value is divided by 2"),
    (CHAIN, lambda p: p * 4 % 4096, "scaled", "every value is multiplied by 4"),
    (CHAIN, lambda p: np.minimum(p * 2, 4095), "scaled", "every value is multiplied by 2"),
    (CHAIN, lambda p: p * 8, "scaled", "every value is multiplied by 8"),
    (CHAIN, lambda p: np.rint(p * 0.7), "scaled", "every value is scaled to 70 %"),
    (CHAIN, lambda p: np.minimum(np.rint(p * 1.3), 4095), "scaled", "every value is scaled to 130 %"),
    (CHAIN, lambda p: p + 1, "offset", "every value is 1 too high"),
    (CHAIN, lambda p: p + 900, "offset", "every value is 900 too high"),
    (CHAIN, lambda p: (p + 900) % 4096, "offset", "every value is 900 too high"),
    (CHAIN, lambda p: np.minimum(p + 2900, 4095), "offset", "every value is 2900 too high"),
    (CHAIN, lambda p: np.maximum(p - 2900, 0), "offset", "every value is 2900 too low"),
    (ONE, lambda p: 0 * p, "dark", "the picture is dark"),
    (ONE, lambda p: 0 * p - 1, "unknown", "the picture is unknown"),
    (ONE, lambda p: 0 * p + 4095, "all-on", "every LED is fully on"),
    (ONE, lambda p: 4095 - p, "inverted", "every value is inverted"),
]


def named(*args, **options):
    found = difference(*args, **options)
    return found.kind, found.text


@pytest.mark.parametrize(("g", "change", "kind", "text"), CASES, ids=[f"{n}-{case[2]}" for n, case in enumerate(CASES)])
def test_each_mistake_has_its_kind_and_its_words(g, change, kind, text):
    picture, _ = pictures(g)
    assert named(picture, change(picture), g) == (kind, text)


def test_a_mistake_may_keep_to_the_lit_values_or_to_the_bits_in_use():
    picture = pictures(CHAIN)[0] * (np.arange(24) % 3 > 0)
    assert named(picture, np.maximum(picture, 0) + 3 * (picture > 0), CHAIN) == (
        "offset",
        "every lit value is 3 too high",
    )
    for width in (2, 8, 11):
        small = pictures(PANEL)[0] % (1 << width)
        seen = [int(f"{value:0{width}b}"[::-1], 2) for value in small.ravel()]
        assert named(small, seen, PANEL) == ("reversed-bits", f"the {width} bits of each value{REVERSED}")


@pytest.mark.parametrize(
    ("from_other", "kind", "text"),
    [
        (lambda at: at >= 0, "other-picture", "frame 7 is shown in its place"),
        (lambda at: at >= 77, "torn", "the picture is torn: from channel 5 of row 2 on it is frame 7"),
        (lambda at: at <= 40, "torn", "the picture is torn: up to channel 4 of row 1 it is frame 7"),
        (lambda at: at % 3 == 1, "torn", "the picture is torn: it has 48 dots of frame 7"),
    ],
)
def test_another_picture_may_show_in_whole_or_in_part(from_other, kind, text):
    picture, other = pictures(PANEL)
    seen = np.where(from_other(np.arange(144).reshape(PANEL.shape)), other, picture)
    assert named(picture, seen, PANEL, others={"frame 6": picture // 5, "frame 7": other.ravel()}) == (kind, text)


def test_channels_that_are_not_checked_neither_hide_a_mistake_nor_make_one():
    (picture, other), checked = pictures(CHAIN), np.arange(24) < 20
    for seen, kind in (
        (0 * picture, "dark"),
        (other, "other-picture"),
        (picture // 2, "scaled"),
        (4095 - picture, "inverted"),
    ):
        found = difference(picture, np.where(checked, seen, 77), CHAIN, others={"it": other}, checked=checked)
        assert (found.kind, found.wrong[0].tolist(), found.seen[0, 23]) == (kind, checked.tolist(), 77)


@pytest.mark.parametrize(
    ("g", "dots", "value", "text"),
    [
        (ONE, [(0, 2), (0, 5)], 0, "2 dots of 8 are dark; channel 2 is 0"),
        (ONE, [(0, 2), (0, 5)], -1, "2 dots of 8 are unknown; channel 2 is unknown"),
        (PANEL, [(1, 7)], 4095, "channel 7 of row 1 is 4095"),
        (PANEL, [(1, 7), (3, 7)], 9, "2 dots of 144 are wrong, all in channel 7; channel 7 of row 1 is 9"),
        (PANEL, [(1, 7), (3, 4)], 9, "2 dots of 144 are wrong, all in chip 1; channel 7 of row 1 is 9"),
        (PANEL, [(1, 12), (3, 23)], 9, "2 dots of 144 are wrong, all in lane 1; channel 12 of row 1 is 9"),
        (PANEL, [(2, 11), (2, 12)], 9, "2 dots of 144 are wrong, all in row 2; channel 11 of row 2 is 9"),
        (PANEL, [(0, 11), (2, 12)], 9, "2 dots of 144 are wrong; channel 11 of row 0 is 9"),
        (CHAIN, [(0, 1), (0, 9)], 9, "2 dots of 24 are wrong; channel 1 is 9"),
        (
            Geometry(channels_per_chip=4, bits=12, chain=2, lanes=2, rows=2),
            [(0, 9), (1, 14)],
            9,
            "2 dots of 32 are wrong, all in lane 1; channel 9 of row 0 is 9",
        ),
        (
            Geometry(channels_per_chip=8, bits=12, rows=2),
            [(1, 1), (1, 6)],
            9,
            "2 dots of 16 are wrong, all in row 1; channel 1 of row 1 is 9",
        ),
        (
            Geometry(channels_per_chip=8, bits=12, rows=2),
            [(0, 6), (1, 6)],
            9,
            "2 dots of 16 are wrong, all in channel 6; channel 6 of row 0 is 9",
        ),
        (
            Geometry(channels_per_chip=8, bits=12, lanes=2),
            [(0, 9), (0, 14)],
            9,
            "2 dots of 16 are wrong, all in chip 1; channel 9 is 9",
        ),
    ],
)
def test_dots_that_nothing_explains_are_placed(g, dots, value, text):
    picture, _ = pictures(g)
    seen = picture.copy()
    seen[tuple(zip(*dots, strict=True))] = value
    assert named(picture, seen, g) == ("dots", f"{text}, not {picture[dots[0]]}")


def test_one_led_that_spoils_a_full_picture_is_one_dot_and_two_are_all_on():
    assert named([4095] * 7 + [5], [4095] * 8, ONE)[0] == "dots"
    assert named([4095] * 6 + [5, 6], [4095] * 8, ONE)[0] == "all-on"


def test_a_small_table_is_printed_whole():
    found = difference([0, 10, 2, 3], [0, 100, -1, 3], Geometry(channels_per_chip=4, bits=8))
    assert str(found).splitlines() == [
        found.text,
        "channel    0   1   2   3",
        "expected   0  10   2   3",
        "seen       0 100   ?   3",
        "               ^   ^",
    ]


@pytest.mark.parametrize(
    ("channels", "top", "wrong", "first", "last"),
    [(10, 1, 9, 0, 9), (96, 1, 47, 40, 63), (96, 1000, 47, 40, 55), (96, 1000, 95, 80, 95), (96, 10_000, 7, 0, 7)],
)
def test_a_wide_table_shows_whole_groups_of_eight_in_the_first_two_wrong_rows(channels, top, wrong, first, last):
    g = Geometry(channels_per_chip=channels, bits=16, rows=4)
    picture = np.full(g.shape, top)
    seen = np.where((np.arange(channels) == wrong) & (np.arange(4)[:, None] > 0), 0, picture)
    lines = difference(picture, seen, g).table()
    shown = [str(channel) for channel in range(first, last + 1)]
    assert [line.split() for line in lines[::4]] == [["row", f"{row},", "channel", *shown] for row in (1, 2)]
    assert len(lines[0]) == 15 + len(shown) * (1 + max(len(str(top)), len(str(channels - 1))))
