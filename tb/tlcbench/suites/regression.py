"""Runs jobs as pytest tests, so that pytest-xdist spreads them over cores and machines and pytest writes JUnit XML.

This module is the plugin that makes the tests. Jobs travel in an option, since remote workers share no files.
"""

from __future__ import annotations

import base64
import io
import json
import os
import shutil
import zlib
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pytest

from ..errors import InputError
from ..process import die_with_parent
from ..uvm.failure import Failure
from .job import Job
from .runner import Outcome, Verdict, run_job

OnResult = Callable[[Job, Outcome, float], None]


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--tlcbench-jobs")
    parser.addoption("--tlcbench-folder")
    parser.addoption("--tlcbench-local", action="store_true")


def pytest_configure(config: pytest.Config) -> None:
    if hasattr(config, "workerinput") and config.getoption("--tlcbench-local"):
        die_with_parent()


def pytest_collection(session: pytest.Session) -> bool:
    """Puts the jobs in place of what pytest would find in files."""
    lines = zlib.decompress(base64.b64decode(session.config.getoption("--tlcbench-jobs"))).decode().splitlines()
    session.items = [
        JobItem.from_parent(session, name=job.name, nodeid=f"{job.chip}::{job.name}", job=job)
        for job in map(Job.from_json, lines)
    ]
    session.testscollected = len(session.items)
    session.config.hook.pytest_collection_finish(session=session)
    return True


class JobItem(pytest.Item):
    def __init__(self, *, job: Job, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.job = job

    def runtest(self) -> None:
        folder = Path(self.config.getoption("--tlcbench-folder")) / self.job.name
        outcome = run_job(self.job, folder)
        self.user_properties.append(("outcome", json.dumps(asdict(outcome))))
        if outcome.verdict is not Verdict.PASSED:
            pytest.fail(f"{outcome.message}\nreplay: {self.job.replay_command}", pytrace=False)
        if not (self.job.record or self.job.code_coverage):
            shutil.rmtree(folder)


class _Listener:
    def __init__(self, jobs: Sequence[Job], on_result: OnResult) -> None:
        self.unreported = {job.name: job for job in jobs}
        self._on_result = on_result

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when != "call" and not report.failed:
            return
        if job := self.unreported.pop(report.nodeid.partition("::")[2], None):
            outcome = Outcome(Verdict.CRASHED, report.longreprtext)
            for _, text in report.user_properties:
                fields = json.loads(str(text))
                failure = fields["failure"] and Failure(**fields["failure"])
                outcome = Outcome(**{**fields, "verdict": Verdict(fields["verdict"]), "failure": failure})
            self._on_result(job, outcome, report.duration)


def run_jobs(
    jobs: Sequence[Job], folder: Path, junit: Path, on_result: OnResult, workers: int, remotes: Sequence[str] = ()
) -> None:
    """Calls `on_result` exactly once for each job. `remotes` are xdist `--tx` specifications."""
    packed = base64.b64encode(zlib.compress("\n".join(job.to_json() for job in jobs).encode())).decode()
    arguments = [f"--config-file={os.devnull}", "--noconftest", "-pno:cacheprovider", "--assert=plain", "-q"]
    arguments += ["--disable-plugin-autoload", "-pxdist.plugin", f"-p{__name__}"]
    arguments += [f"--junitxml={junit}", "--override-ini=junit_suite_name=tlcbench", f"--tlcbench-jobs={packed}"]
    arguments += [f"--tlcbench-folder={folder.name if remotes else folder}", *["--tlcbench-local"] * (not remotes)]
    # Without a path pytest takes the working folder, which xdist would try to map to the far machine.
    arguments += ["no such path"]
    spread = [f"--tx={spec}" for spec in remotes] or [f"--tx={workers}*popen"] * (workers > 1)
    arguments += [*spread, "--dist=load", "--maxschedchunk=1"] if spread else []
    listener, chatter = _Listener(jobs, on_result), io.StringIO()
    # Options from the environment could deselect tests.
    with redirect_stdout(chatter), pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTEST_ADDOPTS", raising=False)
        status = pytest.main([*arguments, "--capture=no"], plugins=[listener])
    if status == pytest.ExitCode.INTERRUPTED:
        raise KeyboardInterrupt
    if listener.unreported or status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED):
        last_words = " | ".join(chatter.getvalue().strip().splitlines()[-3:])
        raise InputError(f"pytest ended with {len(listener.unreported)} of {len(jobs)} tests not run: {last_words}")
