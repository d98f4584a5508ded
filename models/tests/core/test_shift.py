import numpy as np

from tlcmodels import UNKNOWN
from tlcmodels.shift import ShiftChain, word_bits

LANES, CHIPS, DEPTH = 2, 3, 4


def clock_once(stages, bits, cuts):
    """Moves stages[chip across lanes] on by a place, and returns each lane's far end."""

    def output(chip):
        return cuts.get(chip, stages[chip][-1])

    inputs = [output(chip - 1) if chip % CHIPS else bits[chip // CHIPS] for chip in range(LANES * CHIPS)]
    stages[:] = [[bit, *held[:-1]] for bit, held in zip(inputs, stages, strict=True)]
    return [output(lane * CHIPS + CHIPS - 1) for lane in range(LANES)]


def test_a_chain_agrees_with_flip_flops_clocked_one_edge_at_a_time_and_with_its_own_forecast():
    rng, cuts = np.random.default_rng(0), {}
    chain = ShiftChain(LANES, CHIPS, DEPTH, cuts)
    stages = [[UNKNOWN] * DEPTH for _ in range(LANES * CHIPS)]
    for _ in range(200):
        cuts.clear()
        cuts.update({int(chip): int(rng.integers(2)) for chip in rng.integers(LANES * CHIPS, size=rng.integers(4))})
        data = rng.integers(-1, 2, (LANES, rng.integers(20)))
        forecast = chain.upcoming()[:, 1:].T.tolist()
        out = chain.shift(data).T.tolist()
        assert out == [clock_once(stages, bits, cuts) for bits in data.T.tolist()]
        assert chain.by_chip.tolist() == stages
        assert out[: len(forecast)] == forecast[: len(out)]


def test_words_are_in_channel_order_and_unknown_if_any_bit_is():
    chain = ShiftChain(1, 3, 2, {})
    chain.shift(np.array([[1, 1, 0, 0, 1]]))
    assert chain.words(2).tolist() == [1, 2, UNKNOWN]
    assert word_bits(chain.words(2), 2).tolist() == [1, 0, 0, 1, UNKNOWN, UNKNOWN]
