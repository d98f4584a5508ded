"""One simulation: what to run, in a form that both the caller and the simulator's Python can look up."""

from __future__ import annotations

import json
import random
import shlex
import sys
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..files import from_here
from ..sources import HDL
from ..uvm.scenario import Scenario
from ..uvm.target import Target
from . import common, load_suite
from .suite import Case

SOAK = "soak"
PLAY = "play"
FRAMES_FILE = "frames.npy"
ENVIRONMENT_NAME = "TLCBENCH_JOB"
RESULT_FILE = "result.json"
FAILURE_FILE = "failure.json"


@dataclass(frozen=True)
class Job:
    chip: str
    case: str
    seed: int = 1
    simulator: str = "icarus"
    parameters: Mapping[str, int] = field(default_factory=dict)
    """On top of the case's own."""
    plain_handles: bool = False
    record: bool = False
    """Keep the pins, the controller's state and the host's handshakes for a waveform."""
    code_coverage: bool = False
    """On Verilator: keep the job's folder, with the lines and toggles that it reached."""
    hdl: str = ""
    """The folder of Verilog to build, if it is not this installation's."""
    dump_from_ps: int | None = None
    """Also dump every signal of the design, from then on."""

    @property
    def name(self) -> str:
        return f"{self.chip}-{self.case}" + (f"-{self.seed}" if self.case == SOAK else "")

    @property
    def replay_command(self) -> str:
        """It names the Python and the Verilog, since a `tlcbench` on the PATH may be another installation."""
        python, hdl = from_here(sys.executable).as_posix(), from_here(self.hdl or HDL).as_posix()
        words = [python if "/" in python else f"./{python}", "-m", "tlcbench", "sim", self.chip, "--test", self.case]
        words += ["--seed", str(self.seed), "--hdl", hdl, "--waves"]
        return shlex.join(words + ([] if self.simulator == "icarus" else ["--sim", self.simulator]))

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Job:
        return cls(**json.loads(text))

    def resolve(self) -> tuple[Case, Target]:
        suite = load_suite(self.chip)
        if self.case == SOAK:
            pick = random.Random(self.seed)
            case = Case(SOAK, common.soak, suite.random_parameters(pick), {"fast_outputs": pick.random() < 0.25})
        elif self.case == PLAY:
            case = Case(PLAY, partial(_play, Path(FRAMES_FILE)), long=True)
        elif found := [case for case in suite.cases if case.name == self.case]:
            (case,) = found
        else:
            raise InputError(f"{self.chip} has no test {self.case!r}; `tlcbench sim --list` names them")
        case = replace(case, plain_handles=case.plain_handles or self.plain_handles)
        target = case.wrap(suite.target) if case.wrap else suite.target
        return case, target(self.chip, {**case.parameters, **self.parameters}, case.model_options)


def soak_jobs(chips: Sequence[str], seed: int, count: int) -> list[Job]:
    """`count` seeds, dealt to the chips in turn."""
    return [Job(chips[index % len(chips)], SOAK, seed + index) for index in range(count)]


def regression_jobs(chips: Sequence[str], seed: int, *, long: bool = False, named: Collection[str] = ()) -> list[Job]:
    """Each suite's cases and one soak run. The long cases come only with `long`, or if they are `named`."""
    jobs = []
    for chip in chips:
        names = [case.name for case in load_suite(chip).cases if long or not case.long or case.name in named]
        jobs += [Job(chip, name, seed) for name in (*names, SOAK)]
    return jobs


async def _play(frames_file: Path, s: Scenario) -> None:
    before = None
    for frame in np.load(frames_file):
        changed = range(len(frame)) if before is None else np.flatnonzero(frame != before).tolist()
        await s.commit({address: int(frame[address]) for address in changed})
        before = frame
