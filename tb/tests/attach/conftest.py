import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tlcbench.sim.runners.verilator_install import Installation, find_verilator

HERE = Path(__file__).parent
OLD_COCOTB = HERE.parents[2] / "build" / "cocotb-2.0"
VERILATOR = find_verilator()
RUN_CASES = """
from cocotb_tools.runner import get_runner
runner = get_runner({simulator!r})
runner.build(sources=[{source!r}], hdl_toplevel={top!r}, build_args={build_args!r})
runner.test(test_module={module!r}, hdl_toplevel={top!r}, test_filter={only!r})
"""


class Bench:
    """Runs commands and cocotb tests in a folder, as a user would."""

    def __init__(self, folder):
        self.folder = folder
        self.python_path = []
        self._verilator = VERILATOR

    def use(self, simulator="icarus", cocotb=None):
        """Skips the test if these are missing."""
        if not {"icarus": shutil.which("iverilog"), "ghdl": shutil.which("ghdl"), "verilator": VERILATOR}[simulator]:
            pytest.skip(f"needs {simulator}")
        if cocotb == "2.0":
            if not OLD_COCOTB.is_dir():
                pytest.skip("needs build/cocotb-2.0, which .ci/run installs")
            self.python_path.append(OLD_COCOTB)
        if simulator == "verilator" and " " in sys.prefix:
            self._move_to_plain_paths(OLD_COCOTB if cocotb else Path(find_spec("cocotb").origin).parents[1])

    def _move_to_plain_paths(self, packages):
        """Verilator's makefiles refuse a space in its own path and in cocotb's, and both tools see through links."""
        plain = self.folder / "tools"
        for name in ("cocotb", "cocotb_tools", "pygpi"):
            shutil.copytree(packages / name, plain / name, dirs_exist_ok=True)
        self.python_path.insert(0, plain)
        folder, prefix = VERILATOR.program.parent, VERILATOR.program.parents[1]
        root, programs = plain / "verilator" / VERILATOR.root.relative_to(prefix), plain / "verilator" / "bin"
        shutil.copytree(VERILATOR.root, root, dirs_exist_ok=True)
        programs.mkdir(exist_ok=True)
        shutil.copy(folder / "verilator", programs)
        for program in folder.iterdir():
            if not os.path.lexists(programs / program.name):
                (programs / program.name).symlink_to(program)
        self._verilator = Installation(programs / VERILATOR.program.name, root)

    def run(self, command, inside=".", **options):
        env = {name: value for name, value in os.environ.items() if not name.startswith(("PYTEST_", "TLCBENCH_COV"))}
        if self._verilator:
            env["PATH"] = os.pathsep.join([str(self._verilator.program.parent), env["PATH"]])
            env["VERILATOR_ROOT"] = str(self._verilator.root)
            env["MAKEFLAGS"] = "OPT_FAST=-O0 OPT_GLOBAL=-O0"
        env["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), env["PATH"]])
        env["PYTHONPATH"] = os.pathsep.join(filter(None, [*map(str, self.python_path), env.get("PYTHONPATH")]))
        env["COCOTB_REWRITE_ASSERTION_FILES"] = "*_cases.py"
        folder = self.folder / inside
        return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=900, **options)

    def simulate(self, source, module, *, simulator="icarus", cocotb=None, only=None):
        """Returns the number of cases run, and why those named fails_* failed. No other may."""
        self.use(simulator, cocotb)
        shutil.copytree(HERE, self.folder, dirs_exist_ok=True)
        names = {"simulator": simulator, "source": source, "top": Path(source).stem, "module": module, "only": only}
        script = RUN_CASES.format(**names, build_args=["-Wno-fatal"] * (simulator == "verilator"))
        (self.folder / "run.py").write_text(script)
        log = self.run([sys.executable, "run.py"]).stdout
        assert f"cocotb v{cocotb or ''}" in log
        cases = ElementTree.parse(self.folder / "sim_build" / "results.xml").findall(".//testcase")
        failures = {case.get("name"): failure for case in cases for failure in case.findall("failure")}
        assert set(failures) == {case.get("name") for case in cases if case.get("name").startswith("fails_")}, log
        skipped = {case.get("name") for case in cases if case.find("skipped") is not None}
        assert skipped == {case.get("name") for case in cases if case.get("name").startswith("skips_")}, log
        return len(cases), {name: each.get("message") or each.get("error_msg") for name, each in failures.items()}


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)
