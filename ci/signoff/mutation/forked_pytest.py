"""Runs pytest in a forked process, on changed source, until the first failure."""

from __future__ import annotations

import json
import os
import signal
import sys
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any

import pytest

from tlcbench.process import die_with_parent, log_tail

from ..stage import ROOT


@dataclass
class Tested:
    passed: dict[str, float] = field(default_factory=dict)
    """The seconds that each test took."""
    failed: str = ""
    by_assertion: bool = False
    message: str = ""


class _Watcher:
    def __init__(self, order: Sequence[str]) -> None:
        self.tested = Tested()
        self._places = {test: place for place, test in enumerate(order)}

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        if self._places:
            wanted = (item for item in items if item.nodeid in self._places)
            items[:] = sorted(wanted, key=lambda item: self._places[item.nodeid])

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when == "call" and report.passed:
            self.tested.passed[report.nodeid] = report.duration

    def pytest_exception_interact(self, node: pytest.Item | pytest.Collector, call: pytest.CallInfo[Any]) -> None:
        assert call.excinfo
        error = call.excinfo.value
        while members := getattr(error, "exceptions", None):  # Hypothesis groups its failures.
            error = members[0]
        self.tested.failed = node.nodeid
        self.tested.message = f"{type(error).__name__}: {error}".partition("\n")[0][:200]
        # An assertion inside the changed code is a crash like any other.
        innermost = Path(traceback.extract_tb(error.__traceback__)[-1].filename)
        checked = isinstance(error, AssertionError) and "tlcmodels" not in innermost.parts[-3:]
        self.tested.by_assertion = call.when == "call" and (checked or isinstance(error, pytest.fail.Exception))


class _ChangedLoader(SourceFileLoader):
    text: str

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.text, self.path, "exec", dont_inherit=True)


@dataclass
class _ChangedFinder:
    texts: Mapping[Path, str]

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith("tlc") else None
        if spec is None or spec.origin is None or (text := self.texts.get(Path(spec.origin).resolve())) is None:
            return None
        spec.loader = loader = _ChangedLoader(name, spec.origin)
        loader.text = text
        return spec


def run_pytest(
    arguments: Sequence[str],
    folder: Path,
    cpu_s: float,
    *,
    changed: Mapping[Path, str] | None = None,
    only: Sequence[str] = (),
    plugins: Sequence[object] = (),
) -> Tested:
    """`changed` is imported in place of those files. `only` picks tests and gives their order."""
    folder.mkdir(parents=True, exist_ok=True)
    result, log = folder / "tested.json", folder / "pytest.log"
    result.unlink(missing_ok=True)
    if not (child := os.fork()):
        try:
            die_with_parent()
            signal.setitimer(signal.ITIMER_PROF, cpu_s)  # In CPU time, so that a busy machine changes no verdict.
            output = os.open(log, os.O_WRONLY | os.O_TRUNC | os.O_CREAT)
            os.dup2(output, 1)
            os.dup2(output, 2)
            for name in [name for name in sys.modules if name.startswith(("tlcmodels", "tlcbench"))]:
                del sys.modules[name]
            sys.meta_path.insert(0, _ChangedFinder(changed or {}))
            sys.dont_write_bytecode = False
            os.chdir(ROOT)
            os.environ.pop("PYTEST_ADDOPTS", None)
            watcher = _Watcher(only)
            options = ["-xq", "--tb=no", "--assert=plain", "--disable-plugin-autoload", "-pno:cacheprovider"]
            pytest.main([*options, f"--basetemp={folder / 'tmp'}", *arguments], plugins=[watcher, *plugins])
            result.write_text(json.dumps(asdict(watcher.tested)))
        finally:
            os._exit(0)
    os.waitpid(child, 0)
    if not result.exists():
        return Tested(failed="pytest", message=f"hung or crashed: no result within {cpu_s:.0f} s of CPU time")
    tested = Tested(**json.loads(result.read_text()))
    if not tested.failed and not tested.passed:
        return Tested(failed="pytest", message=f"it ran no test: {log_tail(log, 1)}")
    return tested
