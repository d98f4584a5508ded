"""The namer finds each transformation that it knows, and invents none for random damage."""

import numpy as np
import pytest

from tlcmodels.display import Geometry, difference

GEOMETRIES = [
    Geometry(channels_per_chip=16, bits=12),
    Geometry(channels_per_chip=16, bits=12, chain=3, lanes=2, rows=4),
    Geometry(channels_per_chip=24, bits=12, chain=2),
    Geometry(channels_per_chip=12, bits=16, chain=4, lanes=3),
    Geometry(channels_per_chip=16, bits=10, chain=2, rows=5),
    Geometry(channels_per_chip=16, bits=1, chain=2, rows=8),
]


def text_of_lanes(picture, g):
    """Each lane's frame as it is sent: the far channel's top bit first."""
    lanes = picture.reshape(g.rows * g.lanes, -1).tolist()
    return ["".join(f"{value:0{g.bits}b}" for value in reversed(lane)) for lane in lanes]


def resent(picture, g, change):
    frames = [change(frame) for frame in text_of_lanes(picture, g)]
    values = [[int(frame[at : at + g.bits], 2) for at in range(0, len(frame), g.bits)][::-1] for frame in frames]
    return np.array(values).reshape(g.shape)


def pieces(text, size):
    return [text[at : at + size] for at in range(0, len(text), size)]


def mistakes(picture, older, g, rng):
    """(words that must be said, the picture that is seen), written without the namer's own code."""
    by_part = picture.reshape(g.rows, g.lanes, g.chain, -1)
    k = int(rng.integers(1, 5))
    yield f"moved by {k} channel", np.roll(picture, k, axis=1)
    yield "towards channel 0", np.hstack([picture[:, k:], np.zeros((g.rows, k), int)])
    yield "towards higher channels", np.hstack([older[:, :k], picture[:, :-k]])
    yield "channels are in reverse", by_part[:, :, ::-1, ::-1]
    yield "inverted", g.top - picture
    yield "dark", 0 * picture
    yield "frame 1 is shown in its place", older
    yield (
        "bit 2 of the channel number is stuck at 0",
        by_part.reshape(g.rows, g.lanes, -1)[..., np.arange(g.channels // g.lanes) & ~4],
    )
    cut = picture.size // 2 + k
    yield "torn", np.concatenate([picture.ravel()[:cut], older.ravel()[cut:]])
    if g.chain > 1:
        yield "moved by 1 channel within each chip", np.roll(by_part, 1, axis=3)
        yield "channels of each chip are in reverse", by_part[..., ::-1]
    if g.chain > 2:
        yield "chips are in reverse", by_part[:, :, ::-1]
        yield "moved by 1 chip", np.roll(by_part, 1, axis=2)
    if g.lanes > 2:
        yield "lanes are in reverse", by_part[:, ::-1]
    if g.rows > 1:
        yield "1 row late", np.roll(picture, 1, axis=0)
        yield "1 row early", np.roll(picture, -1, axis=0)
        yield "rows are in reverse", picture[::-1]
        yield "every row shows the values of row 0", np.tile(picture[0], g.rows)
    if g.bits > 1:
        yield f"moved by {k} bit", resent(picture, g, lambda frame: frame[k:] + "1" * k)
        yield "too few", resent(picture, g, lambda frame: "0" * k + frame[:-k])
        yield "bits of each value", resent(picture, g, lambda f: "".join(p[::-1] for p in pieces(f, g.bits)))
        yield "bits of each byte", resent(picture, g, lambda f: "".join(p[::-1] for p in pieces(f, 8)))
        yield "bits of the whole frame", resent(picture, g, lambda frame: frame[::-1])
        yield "bytes are in reverse", resent(picture, g, lambda f: "".join(p[8:] + p[:8] for p in pieces(f, 16)))
        yield f"bit {k} of every value is stuck at 1", picture | 1 << k
        yield f"bit {k + 3} of every value is stuck at 0", picture & ~(1 << k + 3)
        yield f"divided by {1 << k}", picture >> k
        yield "scaled to 7", picture * 3 // 4
        yield f"{k} too low", np.maximum(picture - k, 0)
        yield f"no value is above {g.top // 3}", np.minimum(picture, g.top // 3)


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.signoff) for seed in range(1, 6))])
@pytest.mark.parametrize("g", GEOMETRIES, ids=str)
def test_each_known_mistake_is_named(g, seed):
    rng = np.random.default_rng(seed)
    picture, older = rng.integers(0, g.top + 1, (2, *g.shape))
    for words, seen in mistakes(picture, older, g, rng):
        assert words in difference(picture, seen, g, others={"frame 1": older}).text


@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 200), marks=pytest.mark.signoff)])
@pytest.mark.parametrize("g", GEOMETRIES, ids=str)
def test_random_damage_is_given_no_name(g, seeds):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        picture, older, noise = rng.integers(0, g.top + 1, (3, *g.shape))
        picture *= rng.random(g.shape) < rng.choice([0.3, 1])
        flipped = picture ^ 1 << rng.integers(0, g.bits, g.shape)
        damage = [noise, flipped, rng.permuted(picture, axis=1), 0 * picture][seed % 4]
        seen = np.where(rng.random(g.shape) < rng.choice([0.02, 0.1, 0.5, 1]), damage, picture)
        if found := difference(picture, seen, g, others={"frame 1": older}):
            plain_fact = "dark" if not seen.any() else "inverted" if (seen + picture == g.top).all() else None
            assert found.kind == (plain_fact or "dots"), (seed, found.text)


def test_equal_pictures_have_no_difference_and_unchecked_channels_are_left_out():
    g, picture = GEOMETRIES[0], np.arange(16) * 200
    seen = np.where(picture == 600, 7, picture)
    assert difference(picture, picture, g) is None
    assert difference(picture, seen, g, checked=picture != 600) is None
    assert difference(picture, seen, g).text == "channel 3 is 7, not 600"


def test_unknown_is_never_taken_for_a_value():
    g, picture = GEOMETRIES[0], np.zeros(16, int)
    assert difference(picture, picture - 1, g).text == "the picture is unknown"
    assert difference(picture, -(np.arange(16) == 5).astype(int), g).text == "channel 5 is unknown, not 0"


def test_damage_that_keeps_to_one_chip_says_so():
    g = GEOMETRIES[2]
    picture = np.arange(1, 49) * 50
    seen = np.where(np.arange(48) >= 24, 0, picture)
    assert difference(picture, seen, g).text == "24 dots of 48 are dark, all in chip 1; channel 24 is 0, not 1250"


def test_the_table_shows_expected_above_seen_where_they_first_differ():
    g = Geometry(channels_per_chip=16, bits=12, chain=4, rows=2)
    picture = np.full(g.shape, 1000)
    seen = picture.copy()
    seen[1, 41] = -1
    title, expected, shown, marks = difference(picture, seen, g).table()
    assert title.split()[:5] == ["row", "1,", "channel", "40", "41"]
    assert expected.split()[:3] == ["expected", "1000", "1000"]
    assert shown.split()[:3] == ["seen", "1000", "?"]
    assert marks.index("^") == shown.index("?") == len(marks) - 1
