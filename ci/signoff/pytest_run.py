"""Runs pytest in a checkout, and reads its JUnit report."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from tlcbench.process import ToolError, log_tail, run_tool

from .stage import ROOT


class Tested(NamedTuple):
    name: str
    """As pytest takes it."""
    seconds: float
    problem: str
    """Why it failed or was skipped. Empty if it passed."""
    by_assertion: bool = False
    skipped: bool = False


def pytest_environment(root: Path) -> dict[str, str]:
    env = {
        **os.environ,
        "PYTEST_ADDOPTS": "",
        "PYTHONPATH": os.pathsep.join(str(root / part) for part in ("models", "tb")),
    }
    # Compiling the tests afresh would be most of a short run.
    env.pop("PYTHONDONTWRITEBYTECODE", None)
    return env


def run_pytest(arguments: Sequence[str], folder: Path, root: Path = ROOT, timeout_s: float = 3600) -> list[Tested]:
    """The tests that ran. Raises ToolError if none did, or if pytest hung."""
    folder.mkdir(parents=True, exist_ok=True)
    junit, listed, log = (folder.resolve() / name for name in ("junit.xml", "arguments.txt", "pytest.log"))
    junit.unlink(missing_ok=True)
    log.unlink(missing_ok=True)
    listed.write_text("\n".join(arguments), encoding="utf-8")
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-pno:cacheprovider",
        f"--junitxml={junit}",
        "-ojunit_family=xunit1",
    ]
    env = pytest_environment(root)
    # A failed test is an exit status too, so the report decides.
    with suppress(ToolError):
        run_tool([*command, f"--basetemp={folder.resolve() / 'tmp'}", f"@{listed}"], root, log, timeout_s, env)
    cases = ElementTree.parse(junit).findall(".//testcase[@file]") if junit.exists() else []
    if not cases:
        raise ToolError(f"pytest hung or ran no test: {log_tail(log, 1)}")
    return [_tested(case) for case in cases]


def _tested(case: ElementTree.Element) -> Tested:
    name, seconds = f"{case.get('file')}::{case.get('name')}", float(case.get("time", 0))
    for found in (*case.findall("failure"), *case.findall("error"), *case.findall("skipped")):
        message = found.get("message") or found.tag
        checked = found.tag == "failure" and message.startswith(("assert", "AssertionError", "Failed"))
        # An assertion inside the product is a crash like any other.
        inside = "tlcmodels/" in "".join(re.findall(r"(?m)^(\S+\.py):\d+:", found.text or "")[-1:])
        return Tested(name, seconds, message.partition("\n")[0][:200], checked and not inside, found.tag == "skipped")
    return Tested(name, seconds, "")
