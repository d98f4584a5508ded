"""Imports run one way, and only a chip's own code names that chip. See docs/architecture.md."""

import ast
import re
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SMALL = {"errors", "files", "frames_csv", "registers", "sources", "tables"}
# Besides its own modules and the models, which all may import.
MAY_IMPORT = {
    **dict.fromkeys([*SMALL, "report", "sim"], SMALL),
    "capture": SMALL | {"report"},
    "uvm": SMALL | {"sim"},
    "suites": SMALL | {"sim", "uvm"},
    "pictures": SMALL | {"uvm"},
    "planning": SMALL | {"uvm", "suites"},
    "cli": SMALL | {"capture", "report", "sim", "uvm", "suites", "pictures", "planning"},
    "__init__": {"sim"},
    "__main__": {"cli"},
}
CHIP = re.compile(r"tlc59\d\d", re.IGNORECASE)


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


def wrong_imports(parts, text):
    for name in imports(parts, text):
        top, second, *_ = [*name.split("."), ""]
        if parts[0] == "tlcmodels":
            allowed = top in {"tlcmodels", "numpy", *sys.stdlib_module_names}
        else:
            allowed = top != "ci" and (top != "tlcbench" or second in {parts[1], *MAY_IMPORT[parts[1]]})
        if not allowed or any(chip not in parts for chip in CHIP.findall(name.lower())):
            yield f"{'.'.join(parts)} imports {name}"


def chip_comparisons(parts, text):
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Compare | ast.MatchValue):
            for chip in CHIP.findall(ast.unparse(node)):
                if chip.lower() not in parts:
                    yield f"{'.'.join(parts)}:{node.lineno} asks for {chip}"


@pytest.mark.parametrize("check", [wrong_imports, chip_comparisons])
@pytest.mark.parametrize(("folder", "package"), [("models", "tlcmodels"), ("tb", "tlcbench")])
def test_the_packages_keep_their_structure(folder, package, check):
    assert [problem for module in modules(folder, package) for problem in check(*module)] == []


@pytest.mark.parametrize(
    ("check", "module", "text"),
    [
        (wrong_imports, "tlcmodels.chip", "import cocotb"),
        (wrong_imports, "tlcmodels.tlc5942.model", "from ..tlc5940 import status"),
        (wrong_imports, "tlcbench.sim.loop", "def late():\n from .. import uvm"),
        (wrong_imports, "tlcbench.capture.checker", "from tlcbench.sim.loop import Listener"),
        (wrong_imports, "tlcbench.cli.plan", "from ..suites.tlc5920.rates import Rates"),
        (chip_comparisons, "tlcbench.cli.play", "if chip in ('tlc5920',): pass"),
    ],
)
def test_a_breach_is_found(check, module, text):
    assert list(check(module.split("."), text))
