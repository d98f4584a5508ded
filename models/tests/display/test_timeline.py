"""Each column of a timeline, on cycles and latches that are written out by hand."""

import random
from dataclasses import replace

import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, Cycle, Latch, Pulses, Update, model_class
from tlcmodels.display import table
from tlcmodels.display.recording import Timeline, _pauses
from tlcmodels.display.table import Table, pattern


def cycle(start_us, end_us, steps=1, *, clocks=100, current=1.0, row=0, lit_us=None, **more):
    """Every output that has steps is on throughout, or for `lit_us`."""
    steps = np.resize(steps, 16)
    lit = np.flatnonzero(steps)
    each = np.ones(len(lit), np.int64)
    off_us = end_us if lit_us is None else start_us + lit_us
    pulses = Pulses(lit, each * max(row, 0), each * start_us * US, each * off_us * US, each * current)
    return Cycle(start_us * US, end_us * US, steps, pulses, clocks, row, **more)


def latch(time_us, values, register="gs", lane=0):
    return Latch(time_us * US, lane, register, np.resize(values, 16))


def timeline(*events, end_us=1000, clock_us=(), gaps_us=(), **options):
    made = Timeline(model_class(options.pop("chip", "tlc5940"))(**options))
    update = Update([x for x in events if isinstance(x, Latch)], [x for x in events if isinstance(x, Cycle)])
    made.add(update, end_us * US, np.array(clock_us, np.int64) * US, [gap * US for gap in gaps_us])
    return made


def column(made, name, unit=1):
    return [value if value < 0 else value / unit for value in made.exposures[name].tolist()]


def test_a_timeline_begins_empty():
    made = Timeline(model_class("tlc5940")())
    assert (made.last, made.end_ps, made.highest, made.unclocked, made.unrowed) == (None, 0, 0, 0, 0)
    assert (made.refresh_hz, made.refresh_range_hz, made.is_wanted, made.latches_since) == (None, None, True, 0)
    assert (len(made.exposures), made.exposures.count(), len(made.brightness().levels)) == (0, 0, 0)


def test_an_exposure_has_its_cycles_figures_and_the_dark_before_it():
    made = timeline(cycle(10, 20, complete=False), cycle(20, 35, clocks=7), cycle(40, 50), cycle(49, 60))
    assert column(made, "time", US) == [10, 20, 40, 49]
    assert column(made, "length", US) == [10, 15, 10, 11]
    assert (column(made, "clocks"), column(made, "complete")) == ([100, 7, 100, 100], [0, 1, 1, 1])
    assert (column(made, "gap", US), column(made, "previous")) == ([UNKNOWN, 0, 5, 0], [UNKNOWN, 0, 0, 0])
    assert column(made, "period", US) == [UNKNOWN, UNKNOWN, 20, 9]
    assert (made.refresh_hz, made.refresh_range_hz) == (1e6 / 9, (1e6 / 20, 1e6 / 9))
    assert (made.last.start_ps, made.end_ps) == (49 * US, 1000 * US)
    assert (column(made, "needs"), column(made, "wanted")) == ([0] * 4, [1] * 4)


def test_a_period_runs_from_a_rows_first_exposure_to_its_next_turn():
    rows = [0, 1, 1, 0, 0, 1, UNKNOWN, 0]
    made = timeline(*(cycle(10 * at, 10 * at + 9, row=row, rows=2) for at, row in enumerate(rows)))
    assert (column(made, "row"), column(made, "previous")) == (rows, [UNKNOWN, *rows[:-1]])
    assert column(made, "period", US) == [UNKNOWN] * 5 + [40, UNKNOWN, 40]


def test_a_gap_in_the_trace_hides_the_dark_and_the_period():
    made = timeline(*(cycle(start, start + 5) for start in range(0, 60, 10)), gaps_us=[20, 37])
    assert column(made, "gap", US) == [UNKNOWN, 5, UNKNOWN, 5, UNKNOWN, 5]
    assert column(made, "period", US) == [UNKNOWN, 10, UNKNOWN, 10, UNKNOWN, 10]
    assert made.is_wanted
    made.add(Update(), 0, gaps=[2000 * US])
    made.add(Update(), 0)
    assert (made.is_wanted, made.end_ps) == (False, 1000 * US)


def test_known_tells_unknown_values_from_dark_ones_and_from_light():
    cycles = cycle(0, 1, [1, UNKNOWN]), cycle(1, 2, 0), cycle(2, 3, current=0.0), cycle(3, 4, current=np.nan)
    assert column(timeline(*cycles, cycle(4, 5, current=1e-8), cycle(5, 6, 0)), "known") == [0, 1, 1, 2, 2, 1]


def test_cycles_with_no_clock_or_no_row_are_counted_and_are_no_exposures():
    idle = [cycle(0, 1, clocks=0), cycle(1, 2, clocks=0), *[cycle(2, 3, 0, row=UNKNOWN)] * 3]
    made = timeline(*idle, cycle(5, 6), cycle(7, 8), *idle)
    assert (column(made, "unclocked"), column(made, "unrowed")) == ([2, 0], [3, 0])
    assert (made.unclocked, made.unrowed) == (2, 3)
    assert len(timeline(*idle, unseen=["gsclk"]).exposures) == len(timeline(*idle, chip="tlc5920").exposures) == 2


@pytest.mark.parametrize(
    ("values", "needs", "wanted"),
    [
        ([0], 0, 0),
        ([0, 1], 1, 1),
        ([0, 4094], 4094, 1),
        ([0, 4095], 0, 1),
        ([1, 4095], 4095, 1),
        ([4094, 4095], 4095, 1),
        ([0, UNKNOWN], 0, 1),
    ],
)
def test_the_latched_values_say_what_an_exposure_needs_and_whether_it_is_wanted(values, needs, wanted):
    made = timeline(latch(5, values), cycle(5, 6), cycle(7, 8))
    assert (column(made, "needs"), column(made, "wanted")) == ([needs] * 2, [wanted] * 2)
    assert (made.highest, made.is_wanted) == (max(values), wanted)


def test_latches_are_counted_for_the_exposure_that_follows_them():
    latches = [latch(1, 9), latch(2, 0), latch(3, 7), latch(11, 5), latch(31, 2), latch(32, 0)]
    settings = [latch(time, 63, "dc") for time in (4, 10, 20, 21)]
    made = timeline(*latches, *settings, cycle(10, 15), cycle(20, 25), cycle(30, 35))
    assert (column(made, "latches"), column(made, "settings")) == ([3, 1, 0], [2, 1, 1])
    assert (column(made, "needs"), column(made, "wanted")) == ([7, 5, 5], [0, 1, 1])
    assert (made.highest, made.latches_since, made.is_wanted) == (9, 2, False)
    assert column(timeline(latch(1, 0), cycle(2, 3), latch(4, 1), cycle(5, 6), cycle(7, 8)), "wanted") == [0, 0, 1]


@pytest.mark.parametrize("values", [(0, 9), (9, 0)])
def test_the_lanes_of_one_latch_count_as_one(values):
    made = timeline(latch(1, values[0]), latch(1, values[1], lane=1), cycle(2, 3), lanes=2)
    assert [column(made, name) for name in ("latches", "needs", "wanted")] == [[1], [9], [1]]


def test_latches_that_no_cycle_follows_are_not_kept_for_ever():
    made = timeline(*[latch(1, 1), latch(1, 1, "dc")] * 16390)
    made.add(Update(cycles=[cycle(2, 3)]), 0)
    assert column(made, "latches") == column(made, "settings") == [16384]


def test_brightness_is_the_share_of_all_outputs_at_full_current():
    cycles = [
        cycle(0, 64, [1, 0], lit_us=32),
        cycle(64, 128, current=0.5),
        cycle(128, 192, current=np.nan),
        cycle(256, 320, UNKNOWN),
        cycle(320, 384, lit_us=8, clocks=4 * 4096),
        cycle(384, 448, current=2.0),
        cycle(960, 1000),
    ]
    step_ps, levels = timeline(*cycles).brightness()
    assert (step_ps, len(levels)) == (1024 * NS, 977)
    wanted = {0: 0.25, 62: 0.25, 66: 0.5, 190: 1, 200: 0, 300: np.nan, 322: 0.5, 334: 0.5, 338: 0, 400: 1, 999.9: 1}
    assert [levels[int(time * US // step_ps)] for time in wanted] == pytest.approx([*wanted.values()], nan_ok=True)
    half = timeline(cycle(0, 1000, current=0.5)).brightness().levels
    assert half == pytest.approx([0.5] * 977)


@pytest.mark.parametrize(
    ("end_ps", "step_ps", "bins"), [(1, NS, 1), (1024 * NS, NS, 1024), (1024 * NS + 1, 2 * NS, 513)]
)
def test_brightness_has_the_finest_step_that_fits(end_ps, step_ps, bins):
    (made := Timeline(model_class("tlc5940")())).add(Update(), end_ps)
    assert (made.brightness().step_ps, made.brightness().levels.tolist()) == (step_ps, [0] * bins)


@pytest.mark.parametrize(
    ("clock_us", "lit_us", "figures"),
    [
        (range(100, 201), 100, (0, 0, 0)),
        ([*range(100, 141), *range(149, 201)], 100, (0, 0, 0)),
        ([*range(100, 141), *range(150, 201)], 100, (10, 10, 140)),
        ([*range(100, 121), 135, *range(165, 201)], 100, (45, 30, 135)),
        ([*range(100, 121), *range(150, 201)], 25, (30, 5, 120)),
        ([*range(100, 121), *range(150, 201)], 15, (30, 0, 120)),
        ([50, *range(109, 201)], 100, (0, 0, 0)),
        ([50, *range(110, 201)], 100, (10, 10, 100)),
        ([*range(100, 192), 300], 100, (0, 0, 0)),
        ([*range(100, 181), 300], 100, (20, 20, 180)),
        (range(100, 181), 100, (20, 20, 180)),
    ],
)
@pytest.mark.parametrize("batch", [1, 3, 1000])
def test_a_stall_is_the_light_in_the_longest_pause_of_ten_microseconds_or_more(clock_us, lit_us, figures, batch):
    made, times = Timeline(model_class("tlc5940")()), np.array(clock_us, np.int64) * US
    for at in range(0, len(times), batch):
        made.add(Update(), 0, times[at : at + batch])
    made.add(Update(cycles=[cycle(100, 200, lit_us=lit_us)]), 0)
    assert tuple(column(made, name, US)[0] for name in ("paused", "stall", "stall_time")) == figures


@pytest.mark.parametrize(("value", "stall"), [(9, 30), (4095, 0)])
def test_unknown_steps_stall_only_if_the_values_are_known_to_need_clocks(value, stall):
    made = timeline(latch(0, value), cycle(100, 200, UNKNOWN), clock_us=[*range(100, 121), *range(150, 201)])
    assert column(made, "stall", US) == [stall]


def test_a_pause_that_spans_cycles_stalls_each():
    made = timeline(cycle(100, 150), clock_us=[*range(100, 121), *range(180, 201)])
    made.add(Update(cycles=[cycle(150, 200), replace(cycle(200, 205), complete=False)]), 0)
    assert column(made, "stall", US) == [30, 30, 0]


@pytest.mark.parametrize("seed", range(8))
def test_the_quick_search_finds_every_pause(seed):
    rng = random.Random(seed)
    gaps = [rng.choice([20, 100, 400]) * NS] * 3000
    for at in (0, len(gaps) - 1, *rng.sample(range(len(gaps)), 6)):
        gaps[at] = rng.choice([10 * US - 1, 10 * US, 11 * US])
    assert _pauses(np.cumsum([0, *gaps])).tolist() == [at for at, gap in enumerate(gaps) if gap >= 10 * US]


def rows_of(values, **more):
    rows = Table("gap", moments=tuple(more))
    rows.add(np.arange(len(values)), gap=values, **more)
    return rows, np.ones(len(rows), bool)


@pytest.mark.parametrize(("values", "median"), [([5], 5), ([9, 2], 2), ([9, 2, 4], 4), ([1, 7, 3, 9], 3), ([], 0)])
def test_the_median_is_the_lower_of_two(values, median):
    rows, every = rows_of(values)
    assert rows.median("gap", every) == median


def test_the_usual_value_is_the_median_or_the_nearest_in_a_pattern():
    rows, every = rows_of([100, 300, 110, 120, 900])
    assert rows.usual("gap", every, 0.01).tolist() == [120] * 5
    assert rows.usual("gap", rows["gap"] < 115, 0.01).tolist() == [100] * 5
    rows, _ = rows_of([100, 200] * 3 + [150, 151, 7, 999])
    assert rows.usual("gap", rows["time"] < 6, 0.01).tolist() == [100, 200] * 4 + [100, 200]
    rows, every = rows_of([100, 101, 100, 102, 102, 102, 102])
    assert (rows.usual("gap", every, 0.05)[0], rows.count(every), rows.first(rows["gap"] > 100, "gap")) == (102, 7, 101)


@pytest.mark.parametrize(
    ("values", "found"),
    [
        ([7] * 3, [7]),
        ([7] * 2, []),
        ([1, 9] * 2 + [1], []),
        ([1, 9] * 3 + [5], [1, 9]),
        ([75, 100, 125], [100]),
        ([74, 100, 125], []),
        (([1] * 63 + [9]) * 3, [1] * 63 + [9]),
        (([1] * 64 + [9]) * 3, []),
    ],
)
def test_a_pattern_has_three_rounds_of_up_to_64_values_within_the_tolerance(values, found):
    assert pattern(np.array(values), 0.25).tolist() == found


def test_rows_beyond_the_exact_ones_are_merged_if_they_are_alike_whenever_they_came(monkeypatch):
    monkeypatch.setattr(table, "EXACT_ROWS", 4)
    later = [1_000_000, 499, 1_000_001, 498, 1_010_000, 499, UNKNOWN, 0, 1_000_000, 1_000_000, 499, 0, 0]
    assert len(rows_of([3] * 4 + later[:-1])[0]) == 16
    rows, every = rows_of([3] * 4 + later, moment=np.arange(17) * 10)
    assert rows["gap"].tolist() == [3, 3, 3, 3, 1_000_000, 499, 498, 1_010_000, UNKNOWN, 0]
    assert (rows["count"].tolist(), rows.count()) == ([1, 1, 1, 1, 4, 3, 1, 1, 1, 3], 17)
    assert (rows["moment"].tolist(), rows.median("gap", every)) == ([0, 10, 20, 30, 40, 50, 70, 80, 100, 110], 498)


def test_of_rows_that_all_differ_the_extremes_are_kept(monkeypatch):
    monkeypatch.setattr(table, "EXACT_ROWS", 2)
    rows, _ = rows_of([0, 0, 50, 10, 90, 40, 20, 60, 80, 30])
    assert rows["gap"].tolist() == [0, 0, 10, 90, 20, 80]
    assert rows_of([0, 0, 50, 10, 90, 40, 20, 20, 20])[0]["gap"].tolist() == [0, 0, 50, 10, 90, 20]
