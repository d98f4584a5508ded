"""docs/examples/matrix, run from the wheel and outside the checkout."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tlcbench.cli.main import main

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "docs" / "examples" / "matrix"
NAMES = {
    1: "the bits of each value are in reverse order",
    2: "new grayscale data was latched 99 clocks into a cycle",
    3: "each row's values show 1 row late",
}


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.signoff)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder / "site")
    return folder / "site"


@pytest.fixture
def example(bench, installed):
    def run(test, simulator="icarus", cocotb=None, bug=0):
        bench.use(simulator, cocotb)
        bench.python_path.append(installed)
        shutil.copytree(EXAMPLE, bench.folder, dirs_exist_ok=True)
        done = bench.run([sys.executable, "run.py", test, "--sim", simulator, "--bug", str(bug)])
        assert f"cocotb v{cocotb or ''}" in done.stdout, done.stderr
        assert (bench.folder / "build" / "leds.gtkw").exists(), done.stdout
        return done

    return run


def test_the_examples_are_short():
    lines = {name: len((EXAMPLE / f"{name}.py").read_text().splitlines()) for name in ("test_attach", "test_uvm")}
    assert lines["test_attach"] < 20 and lines["test_uvm"] < 100


@pytest.mark.parametrize(
    ("test", "simulator", "cocotb"),
    [
        ("test_attach", "icarus", None),
        ("test_attach", "ghdl", None),
        ("test_attach", "icarus", "2.0"),
        ("test_uvm", "icarus", None),
        ("test_uvm", "icarus", "2.0"),
        slow("test_attach", "verilator", None),
        slow("test_uvm", "verilator", None),
        slow("test_uvm", "ghdl", None),
    ],
)
def test_the_sound_driver_passes(example, tmp_path, capsys, test, simulator, cocotb):
    done = example(test, simulator, cocotb)
    assert done.returncode == 0 and "PASS=1" in done.stdout, done.stdout
    assert main(["coverage", str(tmp_path / "build" / "coverage")]) == 0
    assert "in 1 run" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("test", "simulator", "bug"),
    [
        *(("test_uvm", "icarus", bug) for bug in NAMES),
        *(slow("test_attach", simulator, bug) for simulator in ("icarus", "ghdl") for bug in NAMES),
        slow("test_attach", "verilator", 3),
    ],
)
def test_each_planted_bug_is_named(example, installed, test, simulator, bug):
    done = example(test, simulator, bug=bug)
    assert done.returncode == 1
    assert [number for number, name in NAMES.items() if name in done.stdout] == [bug], done.stdout
    assert str(installed) in done.stdout, "the traceback is not from the installed package"
