"""Holds each suite's plan.toml against the tests, the rules and the coverage of the regression stage."""

from __future__ import annotations

import json
import re
import sys
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fnmatch import filter as matching
from pathlib import Path
from typing import Any

from tlcbench.controllers import controller_class, controller_name
from tlcbench.errors import InputError
from tlcbench.suites import load_suite
from tlcbench.suites.job import regression_jobs
from tlcbench.uvm.coverage import planned_bins
from tlcmodels import model_class

from .pytest_run import run_pytest
from .simulation import chips_of
from .stage import ROOT, Check, Options, Stage, main

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

SUITES = ROOT / "tb" / "tlcbench" / "suites"
KINDS = ("tests", "cases", "rules", "bins")
Plan = Mapping[str, Mapping[str, Any]]
Inventory = Mapping[str, Sequence[str]]


def load_plan(controller: str) -> Plan:
    folders = {"common": SUITES, controller: SUITES / controller}
    files = {name: tomllib.loads((folder / "plan.toml").read_text("utf-8")) for name, folder in folders.items()}
    kind = controller_class(controller)
    has = {"chain-check": kind.checks_chain, "rows": kind.scans_rows, "blank-pin": model_class(controller).blank_pin}
    return {
        f"{name}.{key}": entry
        for name, entries in files.items()
        for key, entry in entries.items()
        if "needs" not in entry or has[entry["needs"]]
    }


def unit_tests() -> dict[str, list[Path]]:
    """The files that define each pytest function."""
    found: dict[str, list[Path]] = {}
    for path in sorted([*ROOT.glob("models/tests/**/test_*.py"), *ROOT.glob("tb/tests/**/test_*.py")]):
        for name in re.findall(r"^def (test_\w+)", path.read_text("utf-8"), re.MULTILINE):
            found.setdefault(name, []).append(path.relative_to(ROOT))
    return found


def inventory(controller: str) -> Inventory:
    """All that a plan may point at. Another chip's tests do not count."""
    suite = load_suite(controller)

    def applies(path: Path) -> bool:
        return controller in str(path) or "tlc59" not in str(path)

    return {
        "tests": [name for name, paths in unit_tests().items() if any(map(applies, paths))],
        "cases": [job.case for job in regression_jobs(chips_of(Options([controller])), 1, long=True)],
        "rules": [rule.name for rule in suite.target(controller, {}).make_model().rules],
        "bins": planned_bins(suite.target, controller),
    }


def pointed_at(plan: Plan, known: Inventory, kind: str) -> set[str]:
    return {
        name for entry in plan.values() for pattern in entry.get(kind, ()) for name in matching(known[kind], pattern)
    }


def plan_problems(plan: Plan, known: Inventory) -> Iterator[str]:
    for name, entry in plan.items():
        for key in sorted(entry.keys() - {"source", "requirement", "needs", *KINDS}):
            yield f"{name} has the unknown key {key}"
        if not (entry.get("source") and entry.get("requirement")):
            yield f"{name} lacks its source or its requirement"
        if not (entry.get("tests") or entry.get("cases") or entry.get("bins")):
            yield f"{name} points at nothing that runs"
        for kind in KINDS:
            yield from (f"{name}: {kind} has no {p}" for p in entry.get(kind, ()) if not matching(known[kind], p))
    for kind in ("rules", "bins"):
        yield from (
            f"{kind}: {name} is in no entry" for name in sorted(set(known[kind]) - pointed_at(plan, known, kind))
        )


def coverage_check(controller: str, bins: Sequence[str], outcomes: Sequence[Mapping[str, Any]]) -> Check:
    hits: Counter[str] = Counter()
    for outcome in outcomes:
        if controller_name(outcome["chip"]) == controller and outcome["verdict"] == "passed":
            hits.update(outcome["coverage"])
    empty = [name for name in bins if not hits[name]]
    measured = f"{len(bins) - len(empty)} of {len(bins)} bins" + (f"; empty: {', '.join(empty)}" if empty else "")
    return Check(f"{controller} functional coverage", bool(bins) and not empty, measured, "100 %")


def _unit_test_check(names: set[str], options: Options) -> Check:
    tests = [f"{path}::{name}" for name, paths in unit_tests().items() if name in names for path in paths]
    ran = run_pytest([f"-n{options.workers}", *tests], options.folder / "plan")
    passed = sum(not test.problem for test in ran)
    return Check("unit tests in the plan", passed == len(ran) > 0, f"{passed} of {len(ran)} passed", "all")


def run(options: Options) -> Stage:
    saved = options.folder / "regression.json"
    if not saved.exists():
        raise InputError("the plan needs the regression's coverage: run `python -m ci.signoff.regression` first")
    outcomes = json.loads(saved.read_text())["data"].get("outcomes", [])
    method = "Each entry of a plan must point at things that exist, and each rule and bin must be in an entry. "
    stage = Stage("plan", method + "Coverage is merged over the regression's passing tests.")
    tests: set[str] = set()
    for controller in options.controllers:
        plan, known = load_plan(controller), inventory(controller)
        problems = list(plan_problems(plan, known))
        measured = f"{len(plan)} entries, {len(problems)} problems"
        stage.checks.append(Check(f"{controller} plan", not problems, measured, "no problem"))
        stage.checks.append(coverage_check(controller, known["bins"], outcomes))
        stage.notes += [f"{controller}: {problem}" for problem in problems]
        stage.data[controller] = plan
        tests |= pointed_at(plan, known, "tests")
    stage.checks.append(_unit_test_check(tests, options))
    return stage


if __name__ == "__main__":
    main("plan", run)
