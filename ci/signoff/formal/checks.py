"""The three questions: does a rule always hold, is it ever tried, and can it fail."""

from __future__ import annotations

import json
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from tlcbench.process import ToolError

from ..stage import Check
from . import sby

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

COVERS = "script formal/covers.ys"


@dataclass(frozen=True)
class Bug:
    """An edit to the Verilog. `NAME.bugs.toml` lists them beside `NAME.sby`."""

    breaks: str
    """The rule that must fail, or the start of the names of several."""
    task: str
    """The cover task whose parameters and search are used."""
    file: str
    """Under hdl/."""
    old: str
    """Must occur exactly once."""
    new: str


@dataclass(frozen=True)
class Outcome:
    check: Check
    proved: frozenset[str] = frozenset()
    tried: frozenset[str] = frozenset()
    """Both are families of rules."""


def family(name: str) -> str:
    """The outermost block that a rule stands in. A chip's rules module, the instance `rules`, has its own families."""
    parts = name.split(".")
    return ".".join(parts[:2]) if parts[0] == "rules" else parts[0]


def bugs(sby_file: Path) -> list[Bug]:
    listing = sby_file.with_suffix(".bugs.toml")
    return [Bug(**bug) for bug in tomllib.loads(listing.read_text())["bug"]] if listing.exists() else []


def run_task(sby_file: Path, task: str, folder: Path) -> Outcome:
    name = f"{sby_file.stem} {task}"
    try:
        config = sby.configuration(sby_file, task)
        if re.search(r"^mode +prove", config, re.MULTILINE):
            return _prove(name, config, sby_file.parent, folder)
        if COVERS in config:
            return _cover(name, config, sby_file.parent, folder)
        raise ToolError(f"a task needs `mode prove` or `{COVERS}`")
    except ToolError as error:
        return Outcome(Check(name, False, str(error), "a result"))


def catch(sby_file: Path, bug: Bug, hdl: Path, folder: Path) -> Outcome:
    """Only a trace from power-up that breaks the named rule is a catch."""
    name, wanted = f"{sby_file.stem} bug: {bug.breaks}", "a counterexample"
    try:
        config = sby.configuration(sby_file, bug.task)
        if COVERS not in config:
            raise ToolError(f"{bug.task} is not a cover task")
        config = config.replace(COVERS, f"chformal -assert -remove c:* c:{bug.breaks}.* %d c:*invariant_* %u")
        home = _plant(bug, hdl, folder.with_name(f"{folder.name}-hdl")) / sby_file.parent.relative_to(hdl)
        result = sby.run(config, home, folder)
        if not any(rule.startswith(f"{bug.breaks}.") for rule in result.names("asserts")):
            raise ToolError(f"no rule is called {bug.breaks}")
    except ToolError as error:
        return Outcome(Check(name, False, str(error), wanted))
    caught = result.status == "FAIL"
    return Outcome(Check(name, caught, f"fails on clock {result.clock}" if caught else "not noticed", wanted))


def _prove(name: str, config: str, home: Path, folder: Path) -> Outcome:
    result = sby.run(config, home, folder)
    asserts = result.names("asserts")
    rules = [rule for rule in asserts if "invariant_" not in rule]
    if not asserts:
        raise ToolError("the task has nothing to prove")
    if result.status == "PASS":
        measured = f"{len(rules)} rules and {len(asserts) - len(rules)} invariants proved"
    else:
        broken = ", ".join(dict.fromkeys(re.findall(r"Assert failed in \S+ (\S+)", result.log)))
        verdict = "fails" if result.status == "FAIL" else "is not inductive" if broken else "is undecided"
        measured = f"{broken or 'a rule'} {verdict}: see {folder / 'engine_0'}"
    return Outcome(Check(name, result.status == "PASS", measured, "unbounded proof"), frozenset(map(family, rules)))


def _cover(name: str, config: str, home: Path, folder: Path) -> Outcome:
    result = sby.run(config, home, folder)
    if not (covers := result.names("covers")):
        raise ToolError("the task has no cover")
    if result.status == "FAIL":
        measured = f"{len(covers)} reached by clock {result.clock}"
    else:
        measured = f"not reached: {', '.join(_missed(config, home, folder)) or 'all of them in one trace'}"
    return Outcome(Check(name, result.status == "FAIL", measured, "all covers"), tried=frozenset(map(family, covers)))


def _missed(config: str, home: Path, folder: Path) -> list[str]:
    """Searches again with one assertion for each cover, only to name those that are not reached."""
    (depth,) = re.findall(r"^depth +(\d+)", config, re.MULTILINE)
    # ABC crashes when SymbiYosys asks it for the trace of such a search, so it quits first.
    config = re.sub(r"abc (sim3|bmc3)(.*)", rf"abc \1 -a -F {depth} \2; quit; \1", config)
    result = sby.run(config.replace(COVERS, "script formal/each_cover.ys"), home, folder)
    paths = json.loads((folder / "model/design_aiger.ywa").read_text())["asserts"]
    reached = set(map(int, re.findall(r"Output +(\d+) was (?:trivially )?asserted", result.log)))
    return [".".join(part.lstrip("\\") for part in path) for index, path in enumerate(paths) if index not in reached]


def _plant(bug: Bug, hdl: Path, copy: Path) -> Path:
    text = (hdl / bug.file).read_text()
    if (count := text.count(bug.old)) != 1:
        raise ToolError(f"`{bug.old}` occurs {count} times in {bug.file}, so the bug cannot be planted")
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(hdl, copy, copy_function=shutil.copyfile)
    (copy / bug.file).write_text(text.replace(bug.old, bug.new))
    return copy
