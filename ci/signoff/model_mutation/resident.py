"""A pytest plugin that collects the tests once, and then tries each mutant in a fork of that process.

It reads a request from each line of its input and answers on a line of its output. It is a script, run in a worker's
checkout, since its package would import the models.
"""

from __future__ import annotations

import gc
import json
import os
import resource
import signal
import sys
from collections.abc import Generator, Iterator
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, NoReturn, TextIO

import pytest

Functions = dict[tuple[str, int, str], list[FunctionType]]

OPTIONS = ["-q", "-s", "--tb=no", "--hypothesis-seed=0", "-pno:cacheprovider", "-pno:xdist", "-pno:cov"]
_NO_ANSWER = json.dumps(["", "it hung, or could not be imported", False])
_COLLECTION_S = 10
_MOST_BYTES = 2 << 30
"""A mutant may loop while it fills a list."""


class Trial:
    """Runs the tests that a request names in its order, and ends the process at the first that fails."""

    def __init__(self, request: dict[str, Any], answer_fd: int) -> None:
        self._request, self._answer_fd = request, answer_fd

    def answer(self, test: str = "", problem: str = "", *, by_assertion: bool = False) -> NoReturn:
        os.write(self._answer_fd, json.dumps([test, problem.partition("\n")[0][:200], by_assertion]).encode())
        os._exit(0)

    def run(self, by_name: dict[str, pytest.Item]) -> NoReturn:
        usual_s: dict[str, float] = self._request["tests"]
        # A parameter that comes from the models is in the test's name, so a mutant can rename it.
        renamed = {name.partition("[")[0] for name in usual_s.keys() - by_name.keys()}
        chosen = [by_name[name] for name in usual_s if name in by_name]
        if renamed:
            chosen += [x for name, x in by_name.items() if name not in usual_s and name.partition("[")[0] in renamed]
        if renamed - {item.nodeid.partition("[")[0] for item in chosen}:
            self.answer(min(renamed), "a test can no longer be collected")
        for item, following in zip(chosen, [*chosen[1:], None], strict=True):
            _allow(usual_s.get(item.nodeid, _COLLECTION_S))
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
        self.answer()

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> NoReturn:
        self.run({item.nodeid: item for item in session.items})

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item, call: pytest.CallInfo[None]) -> Generator[None, Any, Any]:
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            checked = call.when == "call" and call.excinfo.errisinstance((AssertionError, pytest.fail.Exception))
            # An assertion inside the product is a crash like any other.
            inside = "tlcmodels" in Path(call.excinfo.traceback[-1].path).parts
            self.answer(item.nodeid, call.excinfo.exconly(), by_assertion=checked and not inside)
        return (yield)


class Resident:
    def __init__(self, answers: TextIO) -> None:
        self._answers = answers

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        functions: Functions = {}
        for each in gc.get_objects():
            if isinstance(each, FunctionType):
                functions.setdefault(_place(each.__code__), []).append(each)
        items = {item.nodeid: item for item in session.items}
        gc.freeze()  # Or each fork's first collection would copy all memory.
        print("ready", file=self._answers)
        for line in sys.stdin:
            request, (reading, writing) = json.loads(line), os.pipe()
            if not (child := os.fork()):
                try:
                    resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
                    _allow(_COLLECTION_S)
                    _try(request, Trial(request, writing), session.config, items, functions)
                finally:
                    os._exit(1)
            os.close(writing)
            with open(reading, encoding="utf-8") as answer:
                print(answer.read() or _NO_ANSWER, file=self._answers)
            os.waitpid(child, 0)
        return True


def _allow(usual_s: float) -> None:
    """Ends the process if it goes on for far longer than usual. It counts CPU time, so a busy machine does no harm."""
    signal.setitimer(signal.ITIMER_PROF, 2 + 5 * usual_s)


def _try(
    request: dict[str, Any], trial: Trial, config: pytest.Config, items: dict[str, pytest.Item], functions: Functions
) -> None:
    if request["function"] and _replace_code(Path(request["file"]).resolve(), request["function"], functions):
        config.pluginmanager.register(trial)
        trial.run(items)
    # What runs on import needs the models and the tests imported afresh.
    folder = os.path.abspath("models") + os.sep
    for name, module in list(sys.modules.items()):
        if (getattr(module, "__file__", None) or "").startswith(folder):
            del sys.modules[name]
    files = dict.fromkeys(name.partition("::")[0] for name in request["tests"])
    pytest.main([*OPTIONS, *files], plugins=[trial])


def _replace_code(file: Path, first_line: int, functions: Functions) -> bool:
    """Gives the function that begins on a line the body that it now has in the file."""
    module = compile(file.read_text("utf-8"), file, "exec", dont_inherit=True)
    new = next(code for code in _codes(module) if code is not module and code.co_firstlineno == first_line)
    old = functions.get(_place(new))
    if not old or any(each.__code__.co_freevars != new.co_freevars for each in old):
        return False
    for each in old:
        each.__code__ = new
    return True


def _place(code: CodeType) -> tuple[str, int, str]:
    return code.co_filename, code.co_firstlineno, code.co_name


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


if __name__ == "__main__":
    with open(os.dup(1), "w", buffering=1, encoding="utf-8") as answers:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        pytest.main([*OPTIONS, *sys.argv[1:]], plugins=[Resident(answers)])
