"""X and Z on the inputs of any chip."""

from tlcmodels import Trace, X
from tlcmodels.tlc5920 import Tlc5920
from tlcmodels.trace import Z, parse_value


def found(changes, **options):
    chip = Tlc5920(tied={"sclk": 0, "latch": 0, "blank": 1, "csel": 0, "dsel_n": 0}, **options)
    chip.run(Trace.from_changes((time, "sin", value) for time, value in changes.items()))
    return [(finding.message, finding.count) for finding in chip.findings]


def test_a_pin_that_goes_from_x_to_z_has_floated_once():
    assert found({0: 1, 10: X, 20: Z}) == [("SIN went to X after it had been driven", 1)]


def test_the_one_undriven_bit_of_a_vector_is_named():
    assert found({0: parse_value("1z")}, lanes=2) == [("bit 0 of SIN was never driven", 1)]


def test_a_trace_with_no_changes_takes_no_time():
    assert Trace.from_changes([]).end_ps == 0
