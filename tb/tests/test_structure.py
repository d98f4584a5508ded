"""Imports run one way, and only a chip's own code names that chip. See docs/architecture.md."""

import ast
import re
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

from tlcmodels import CHIPS
from tlcmodels.registry import family_name

ROOT = Path(__file__).parents[2]
SMALL = {"errors", "files", "frames_csv", "pin_spec", "process", "sources", "tables"}
# Each room, and the others that it may import besides the small modules and the models.
MAY_IMPORT = {
    **{room: set() for room in [*SMALL, "controllers", "capture.readers", "decoders", "diagnosis"]},
    "report": {"diagnosis"},
    "capture": {"capture.readers", "diagnosis", "report"},
    "integrations": {"controllers"},
    "pictures": {"controllers"},
    "planning": {"controllers"},
    "coverage": {"report"},
    "sim": {"controllers", "coverage", "report"},
    "vip": {"coverage", "sim"},
    "sim.runners": {"controllers", "sim"},
    "uvm": {"controllers", "coverage", "sim", "vip"},
    "suites": {"controllers", "sim", "sim.runners", "uvm", "vip"},
    "__init__": {"sim"},
    "__main__": {"cli"},
}
MAY_IMPORT["cli"] = set(MAY_IMPORT) - {"__init__", "__main__"}


def chips_in(text):
    """A variant belongs to the chip whose package it shares."""
    return [family_name(name) for name in re.findall(r"tlc59\d+", text.lower()) if name in CHIPS]


def modules(folder, package):
    """Each module's path from its top package, and its text."""
    files = sorted((ROOT / folder / package).rglob("*.py"))
    assert files
    return [(file.relative_to(ROOT / folder).with_suffix("").parts, file.read_text("utf-8")) for file in files]


def imports(parts, text):
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
            yield from (f"{base}.{alias.name}" for alias in node.names)


def room_of(parts):
    """The innermost room that holds a module, given by its path from `tlcbench`."""
    return inner if (inner := ".".join(parts[1:3])) in MAY_IMPORT else "".join(parts[1:2])


def wrong_imports(parts, text):
    for name in imports(parts, text):
        top = name.partition(".")[0]
        if parts[0] == "tlcmodels":
            allowed = top in {"tlcmodels", "numpy", *sys.stdlib_module_names}
        else:
            rooms = {room_of(parts), *SMALL, *MAY_IMPORT[room_of(parts)]}
            allowed = top != "ci" and (top != "tlcbench" or room_of(name.split(".")) in rooms)
        if not allowed or any(chip not in parts for chip in chips_in(name)):
            yield f"{'.'.join(parts)} imports {name}"


def chip_comparisons(parts, text):
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Compare | ast.MatchValue):
            for chip in chips_in(ast.unparse(node)):
                if chip not in parts:
                    yield f"{'.'.join(parts)}:{node.lineno} asks for {chip}"


@pytest.mark.parametrize("check", [wrong_imports, chip_comparisons])
@pytest.mark.parametrize(("folder", "package"), [("models", "tlcmodels"), ("tb", "tlcbench")])
def test_the_packages_keep_their_structure(folder, package, check):
    assert [problem for module in modules(folder, package) for problem in check(*module)] == []


def circle(found):
    """Modules that import each other, however late or only for types. Empty if there are none."""
    names = {".".join(parts).removesuffix(".__init__"): (parts, text) for parts, text in found}
    graph = {
        module: {name if name in names else name.rpartition(".")[0] for name in imports(*source)} - {module}
        for module, source in names.items()
    }
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_no_modules_import_each_other():
    assert circle([*modules("models", "tlcmodels"), *modules("tb", "tlcbench")]) == []


def test_no_rooms_import_each_other():
    assert set(TopologicalSorter(MAY_IMPORT).static_order()) == set(MAY_IMPORT)


def test_a_circle_is_found():
    assert circle([(("a", "env"), "from .scenario import S"), (("a", "scenario"), "if T:\n from .env import E")])


@pytest.mark.parametrize("command", ["check", "coverage", "plan", "hdl"])
def test_a_command_that_simulates_nothing_imports_neither_cocotb_nor_the_suites(command):
    script = f"import sys, tlcbench.cli.{command}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert f"tlcbench.cli.{command}" in loaded
    assert [name for name in loaded if name.startswith(("cocotb", "tlcbench.suites", "tlcbench.uvm"))] == []


def test_attach_and_the_vip_know_nothing_of_the_controllers():
    script = "import sys, tlcbench.vip; from tlcbench import attach; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert [name for name in loaded if name.startswith(("tlcbench.controllers", "tlcbench.uvm"))] == []


@pytest.mark.parametrize(
    ("check", "module", "text"),
    [
        (wrong_imports, "tlcmodels.chip", "import cocotb"),
        (wrong_imports, "tlcmodels.tlc5942.model", "from ..tlc5940 import status"),
        (wrong_imports, "tlcbench.sim.loop", "def late():\n from .. import uvm"),
        (wrong_imports, "tlcbench.capture.checker", "from tlcbench.sim.loop import Listener"),
        (wrong_imports, "tlcbench.cli.plan", "from ..controllers.tlc5920.rates import Rates"),
        (wrong_imports, "tlcbench.planning.speed", "from ..suites import load_suite"),
        (wrong_imports, "tlcbench.capture.readers.formats", "from ..wiring import Wiring"),
        (wrong_imports, "tlcbench.sim.attach", "from .runners import warm"),
        (chip_comparisons, "tlcbench.cli.play", "if chip in ('tlc5920',): pass"),
    ],
)
def test_a_breach_is_found(check, module, text):
    assert list(check(module.split("."), text))
