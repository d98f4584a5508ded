"""The tests of hdl/bus, which every chip's suite is given."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from tlcmodels import CHIPS

from ...uvm.scenario import Script
from .. import extremes
from ..suite import Case, Suite, planted
from . import like_memory, scripts
from .bugs import BUGS
from .target import behind


def bus_cases(suite: Suite) -> list[Case]:
    """They borrow their parameters from the suite's own cases."""
    own = {case.name: case.parameters for case in suite.cases}
    small = own.get("plain-handles", own["waves"])
    # Several chips, with the shorter cycle.
    chained = {**own["smoke"], **{name: small[name] for name in small if name == suite.target.depth_parameter}}

    def case(name: str, bus: str, script: Script, parameters: Mapping[str, int], **options: int) -> Case:
        return Case(f"bus-{name}", script, {**parameters, **options}, wrap=partial(behind, bus))

    memory = {"BUS_WAIT": 1, "READ_BACK": 1}
    cases = [
        case("axil", "axil", scripts.frames_and_faults, small, STREAM=1),
        case("wb", "wb", scripts.frames_and_faults, chained),
    ]
    if suite.chip == suite.target.folder:
        cases.append(case("unpolled", "wb", like_memory.unpolled, small, HARD_RESET=1, **memory))
    if suite.chip != next(iter(CHIPS)):
        return cases
    # The rest is the same for every controller, so one runs it.
    slow = {**small, "CLK_HZ": 10_000_000}
    cases += [
        case("map", "axil", scripts.register_walk, slow, LANES=3, ROWS=2, PWM_BITS=9),
        case("never-waits", "wb", scripts.never_waits, small, BUS_ERRORS=0),
        case("stream", "wb", scripts.stream_frames, slow, STREAM=1, LANES=3, GAMMA_X100=220),
        case("eeprom-key", "axil", scripts.eeprom_key, slow, EEPROM=1),
        case("unpolled-axil", "axil", like_memory.unpolled, slow, PWM_BITS=9, **memory),
        case("wait-ends", "axil", like_memory.wait_ends, slow, BUS_WAIT=1, BUS_WAIT_US=7),
        case("beside-a-stream", "axil", like_memory.beside_a_stream, slow, STREAM=1, HARD_RESET=1, **memory),
        case("chosen-row", "wb", scripts.chosen_row, slow, ROWS=3, TEST_ANY_ROW=1),
    ]
    long = [
        case("many-frames", "wb", scripts.many_frames, slow, STREAM=1),
        case("far-status", "axil", extremes.far_status, slow, CHIPS=5, LANES=13),
        case("last-addresses", "wb", extremes.last_addresses, slow, CHIPS=3, LANES=16, ROWS=16, **memory),
    ]
    return cases + [replace(each, long=True) for each in long] + planted(cases, BUGS)
