"""Voltages become logic levels: each channel's two levels are measured, and a comparator switches between them."""

from __future__ import annotations

from collections.abc import Mapping
from statistics import median_high
from typing import NamedTuple

import numpy as np

from tlcmodels import Wave
from tlcmodels.trace import NO_CHANGES, Floats, Ints

HYSTERESIS = 0.15
"""Each way, as a share of the swing."""
_STEP_V, _MAX_V = 0.01, 300
_LEAST_SWING_V, _SURE_SWING_V = 0.25, 1.0
_CROSSTALK = 0.4
"""A swing below this share of the other channels' is taken for their crosstalk."""
_USUAL_THRESHOLD_V = 1.4
_MOSTLY_BETWEEN = 0.35
"""Of the samples. A sine has a fifth of them within the hysteresis."""
_BINS = round(_MAX_V / _STEP_V)
_VOLTS: Floats = np.arange(-_BINS, _BINS + 1, dtype=np.float64) * _STEP_V


class Levels(NamedTuple):
    low: float
    high: float

    @property
    def swing(self) -> float:
        return self.high - self.low


class Threshold(NamedTuple):
    volts: float
    hysteresis: float
    """Each way."""
    doubt: str = ""


class Histogram:
    def __init__(self) -> None:
        self._counts = np.zeros(len(_VOLTS), np.int64)
        self.is_logic = True
        """It holds nothing but 0 and 1."""

    def add(self, volts: Floats) -> None:
        volts = volts[np.abs(volts) <= _MAX_V]
        self.is_logic = self.is_logic and bool(((volts == 0) | (volts == 1)).all())
        self._counts += np.bincount(np.rint(volts / _STEP_V).astype(np.intp) + _BINS, minlength=len(_VOLTS))

    def share(self, low: float, high: float) -> float:
        return float(self._counts[(low <= _VOLTS) & (high >= _VOLTS)].sum() / max(self._counts.sum(), 1))

    def switches_between(self, levels: Levels) -> bool:
        """It rests at each of them, as noise does not, and goes only one way, as crosstalk does not."""
        middle, quarter = (levels.low + levels.high) / 2, levels.swing / 4
        apart = levels.swing >= _LEAST_SWING_V and self.share(middle - quarter, middle + quarter) < 0.05
        rarer = min(high := self.share(middle, _MAX_V), 1 - high)
        beyond = 1 - self.share(middle - levels.swing, middle + levels.swing)
        return apart and rarer > max(0.001, 4 * beyond)

    def levels(self) -> Levels:
        """The medians of the two sides of a split, which overshoot does not move."""
        volts, counts = _VOLTS[self._counts > 0], self._counts[self._counts > 0]
        if len(volts) < 2:
            return Levels(*[float(volts.sum())] * 2)
        below, sums = np.cumsum(counts)[:-1].astype(float), np.cumsum(counts * volts)
        above = counts.sum() - below
        # Otsu's split is not drawn to a spike. It misses pulses as rare as a latch's, and the midpoint finds those.
        otsu = 1 + int(np.argmax(below * above * (sums[:-1] / below - (sums[-1] - sums[:-1]) / above) ** 2))
        for split in (otsu, int(volts.searchsorted((volts[0] + volts[-1]) / 2))):
            sides = (volts[:split], counts[:split]), (volts[split:], counts[split:])
            found = Levels(*(_median(*side) for side in sides))
            if found.swing >= np.clip(0.2 * (volts[-1] - volts[0]), _LEAST_SWING_V, _SURE_SWING_V):
                break
        return found


def _median(volts: Floats, counts: Ints) -> float:
    return float(volts[np.cumsum(counts).searchsorted(counts.sum() / 2)])


def choose_thresholds(channels: Mapping[int, Histogram], given: Mapping[int, float]) -> dict[int, Threshold]:
    """Midway between a channel's own levels. One that never switches is judged by the others' threshold."""
    levels = {key: histogram.levels() for key, histogram in channels.items() if not histogram.is_logic}
    swings = [own.swing for own in levels.values() if own.swing >= _LEAST_SWING_V]
    usual_swing = median_high(swings) if swings else 2 * _USUAL_THRESHOLD_V
    least_swing = max(_LEAST_SWING_V, _CROSSTALK * usual_swing)
    middles = {key: (own.low + own.high) / 2 for key, own in levels.items() if own.swing >= least_swing}
    usual = median_high(middles.values()) if middles else _USUAL_THRESHOLD_V
    thresholds = dict.fromkeys(channels, Threshold(0.5, 0))
    for key, own in levels.items():
        volts, share = given.get(key, middles.get(key, usual)), channels[key].share
        band = HYSTERESIS * (own.swing if key in middles else usual_swing)
        if key in given:
            thresholds[key] = Threshold(volts, min(band, abs(own.high - volts) / 2, abs(own.low - volts) / 2))
            continue
        doubt = ""
        if share(volts - band, volts + band) > _MOSTLY_BETWEEN:
            doubt = f"stays near its threshold of {volts:.2f} V"
        elif key not in middles and channels[key].switches_between(own):
            doubt = f"switches by only {own.swing:.2f} V, as through a probe that is set wrongly"
        thresholds[key] = Threshold(volts, band, doubt)
    return thresholds


class Comparator:
    """An edge counts once the voltage has left the hysteresis, and is timed where it last crossed the threshold."""

    def __init__(self, threshold: Threshold) -> None:
        self._threshold = threshold
        self._level = self._above = self._crossed_ps = -1
        self._returning = False
        self.runts = 0
        """Pulses that crossed the threshold and turned back within the hysteresis."""

    @property
    def pending_ps(self) -> int | None:
        """The time of an edge that may yet count."""
        return self._crossed_ps if self._above != self._level else None

    def feed(self, times: Ints, volts: Floats) -> Wave:
        if (missing := np.isnan(volts)).any():
            times, volts = times[~missing], volts[~missing]
        if not len(times):
            return NO_CHANGES
        offsets = volts - self._threshold.volts
        above, clear = (offsets > 0).astype(np.int8), np.abs(offsets) >= self._threshold.hysteresis
        clear[0] |= self._level < 0
        crossings = np.flatnonzero(np.diff(above, prepend=self._above))
        # The runs on one side of the threshold. The first goes on from the block before, and may be empty.
        run_times, run_levels = np.append(self._crossed_ps, times[crossings]), np.append(self._above, above[crossings])
        cleared = np.diff(np.append(0, np.cumsum(clear))[np.concatenate(([0], crossings, [len(times)]))]) > 0
        changed = np.diff(levels := run_levels[cleared], prepend=self._level) != 0
        fresh = np.append(self._returning, np.ones(len(crossings), np.bool_))
        self.runts += int((~changed & fresh[cleared]).sum())
        self._returning = bool(fresh[-1] and not cleared[-1])
        self._above, self._crossed_ps = int(run_levels[-1]), int(run_times[-1])
        self._level = int(levels[-1]) if len(levels) else self._level
        return Wave.of(run_times[cleared][changed], levels[changed])
