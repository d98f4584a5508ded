import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tlcbench.sim.runners.verilator_install import find_verilator

HERE = Path(__file__).parent
DOCS = HERE.parents[2] / "docs"
VERILATOR = find_verilator()
RUN_CASES = """
from cocotb_tools.runner import get_runner
runner = get_runner({simulator!r})
runner.build(sources=[{source!r}], hdl_toplevel={top!r}, build_args={build_args!r})
runner.test(test_module={module!r}, hdl_toplevel={top!r}, test_filter={only!r})
"""


def run(command, folder, **options):
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    if VERILATOR:
        env["PATH"] = os.pathsep.join([str(VERILATOR.program.parent), env["PATH"]])
        env["VERILATOR_ROOT"] = str(VERILATOR.root)
        env["MAKEFLAGS"] = "OPT_FAST=-O0 OPT_GLOBAL=-O0"
    env["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), env["PATH"]])
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=900, **options)


def simulate(folder, source, module, *, simulator="icarus", only=None):
    """Returns the number of cases run, and why those named fails_* failed. No other may."""
    shutil.copytree(HERE, folder, dirs_exist_ok=True)
    names = {"simulator": simulator, "source": source, "top": Path(source).stem, "module": module, "only": only}
    script = RUN_CASES.format(**names, build_args=["-Wno-fatal"] * (simulator == "verilator"))
    (folder / "run.py").write_text(script)
    log = run([sys.executable, "run.py"], folder).stdout
    cases = ElementTree.parse(folder / "sim_build" / "results.xml").findall(".//testcase")
    failed = {case.get("name") for case in cases if case.find("failure") is not None}
    assert failed == {case.get("name") for case in cases if case.get("name").startswith("fails_")}, log
    skipped = {case.get("name") for case in cases if case.find("skipped") is not None}
    assert skipped == {case.get("name") for case in cases if case.get("name").startswith("skips_")}, log
    return len(cases), "\n".join(
        failure.get("message") or failure.get("error_msg") for case in cases for failure in case.findall("failure")
    )


def test_attach_passes_good_designs_and_fails_bad_ones(tmp_path):
    count, reasons = simulate(tmp_path, "wires.v", "attach_cases")
    assert count >= (HERE / "attach_cases.py").read_text().count("@cocotb.test")
    for reason in ("never latched a known value", "error twh0", "error glitch", "warning lit-before-data"):
        assert reason in reasons


def test_every_chip_attaches(tmp_path):
    count, reasons = simulate(tmp_path, "chips.v", "chip_cases")
    assert count == 9
    for reason in ("never latched a known value", "warning ghost-light", "error floating-pin"):
        assert reason in reasons


@pytest.mark.skipif(not shutil.which("ghdl"), reason="needs GHDL")
def test_a_chip_attaches_to_vhdl(tmp_path):
    count, reasons = simulate(tmp_path, "chips.vhd", "chip_cases", simulator="ghdl", only="tlc5920")
    assert count == 3
    assert "ghost-light" in reasons and "floating-pin" in reasons


@pytest.mark.parametrize(
    ("simulator", "source"),
    [
        ("icarus", "board.v"),
        pytest.param("ghdl", "board.vhd", marks=pytest.mark.skipif(not shutil.which("ghdl"), reason="needs GHDL")),
        pytest.param(
            "verilator", "board.v", marks=[pytest.mark.signoff, pytest.mark.skipif(not VERILATOR, reason="needs it")]
        ),
    ],
)
def test_pins_are_spelled_and_driven_alike_on_every_simulator(tmp_path, simulator, source):
    count, _ = simulate(tmp_path, source, "board_cases", simulator=simulator)
    assert count == (HERE / "board_cases.py").read_text().count("@cocotb.test")


def test_the_guide_leads_from_the_planted_bug_to_a_pass(tmp_path):
    guide = (DOCS / "your-rtl.md").read_text()
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    _, find, mend = re.findall(r"```sh\n(.*?)```", guide, re.DOTALL)
    found = run(find, tmp_path, shell=True)
    assert found.returncode == 1
    for line in re.search(r"```text\n(.*?)```", guide, re.DOTALL)[1].splitlines():
        assert line.strip() in found.stdout
    mended = run(mend, tmp_path / "my_fader", shell=True)
    assert mended.returncode == 0, mended.stdout
    assert "PASS=1" in mended.stdout


def test_the_guides_dump_can_be_checked(tmp_path):
    (dump,) = re.findall(r"```verilog\n(.*?)```", (DOCS / "your-rtl.md").read_text(), re.DOTALL)
    bench = """module tb; reg sclk = 0, sin = 1, xlat = 0, blank = 1, gsclk = 0;
        initial begin repeat (2 * 191) #50 sclk = !sclk; #50 xlat = 1; #50 xlat = 0; #50; end endmodule"""
    (tmp_path / "tb.v").write_text(dump + bench)
    done = run(
        "iverilog -s tb -s dump tb.v && vvp a.out && tlcbench check leds.vcd --chip tlc5940", tmp_path, shell=True
    )
    assert done.returncode == 1 and "191 grayscale clocks" in done.stdout


def test_the_guides_example_without_a_simulator_runs():
    *_, example = re.findall(r"```python\n(.*?)```", (DOCS / "your-rtl.md").read_text(), re.DOTALL)
    names = {}
    exec(example, names)
    assert names["chip"].latched["gs"].tolist() == list(range(16))
