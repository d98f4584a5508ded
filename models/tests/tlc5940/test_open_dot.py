"""One open LED of a matrix is sensed in its own row alone."""

import pytest

from tlcmodels import US
from tlcmodels.tlc5940 import Tlc5940


def scans(driver):
    """Two scans of three rows, and the time at which each row comes on."""
    d, starts = driver(row=0).grayscale([4095] * 16), []
    for row in (0, 1, 2) * 2:
        starts.append(d.now_ps)
        d.set(row=1 << row).wait(US).cycle(30).wait(2 * US).set(row=0).wait(US)
    return d.take(), starts


@pytest.mark.parametrize(
    ("faults", "flagged"),
    [
        ([(True, 1)], [1, 4]),
        ([(True, None)], [0, 1, 2, 3, 4, 5]),
        ([(True, None), (False, 1)], [0, 2, 3, 5]),
        ([(True, 1), (False, None)], []),
    ],
)
def test_xerr_falls_in_the_rows_whose_led_is_open(driver, same_however_cut, faults, flagged):
    def make():
        chip = Tlc5940(rows=3)
        for is_open, row in faults:
            chip.set_open(5, is_open, row=row)
        return chip

    trace, starts = scans(driver)
    xerr = same_however_cut(make, trace, seed=1)[1].outputs["xerr"]
    assert [sum(start < time for start in starts) - 1 for time in xerr.times[xerr.values == 0]] == flagged


def test_a_row_that_does_not_exist_is_refused():
    with pytest.raises(ValueError, match="no row 3; they run from 0 to 2"):
        Tlc5940(rows=3).set_open(0, row=3)
