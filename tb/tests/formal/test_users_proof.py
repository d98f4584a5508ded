"""`tlcbench hdl --rules` and the example of docs/verilog-rules.md, as a user runs them."""

import shutil
import subprocess
from pathlib import Path

import pytest

from ci.signoff.formal import sby
from tlcbench.cli.main import main
from tlcbench.integrations.symbiyosys import rules_files
from tlcbench.sources import HDL

ROOT = Path(__file__).parents[3]
needs_sby = pytest.mark.skipif(
    bool(sby.missing_tools()), reason="a formal tool is missing: `make formal` installs them"
)
needs_yosys = pytest.mark.skipif(not shutil.which("yosys"), reason="Yosys is not installed")
SIN_MOVES_LATE = ("if (!rest) sin <= level[place];", "sin <= level[place]; if (!rest);")


@pytest.fixture
def example(tmp_path):
    folder = shutil.copytree(ROOT / "docs/examples/rules", tmp_path / "my driver")
    assert main(["hdl", "TLC5940", "--rules", "--copy", str(folder)]) == 0
    return folder


def edit(folder, old, new):
    text = (folder / "driver.v").read_text()
    assert text.count(old) == 1
    (folder / "driver.v").write_text(text.replace(old, new))


def run(folder, task):
    return sby.run(sby.configuration(folder / "tlc5940_rules.sby", task), folder, folder.parent / task)


@needs_sby
@pytest.mark.parametrize(
    ("task", "status"),
    [("prove", "PASS"), ("light", "FAIL"), pytest.param("search", "PASS", marks=pytest.mark.signoff)],
)
def test_the_example_is_proved_and_lights(example, task, status):
    result = run(example, task)
    assert f"DONE ({status}, rc=0)" in result.log


@needs_sby
def test_the_manuals_bug_gives_a_counterexample(example):
    assert all(text in (ROOT / "docs/verilog-rules.md").read_text("utf-8") for text in SIN_MOVES_LATE)
    edit(example, *SIN_MOVES_LATE)
    result = run(example, "search")
    assert result.status == "FAIL"
    assert "rules.timing.tsu0.rule" in result.log
    assert (result.folder / "engine_0/trace.vcd").stat().st_size


@needs_sby
@pytest.mark.signoff
@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("sent == 191", "sent == 190", "frame.short_frame"),
        (".CHIPS(1)", ".CHIPS(2)", "frame.short_frame"),
        ("CLK_HZ(50_000_000)", "CLK_HZ(50_000_001)", "timing.twh2"),
    ],
)
def test_other_bugs_are_named(example, old, new, rule):
    edit(example, old, new)
    assert f"rules.{rule}.rule" in run(example, "search").log


@needs_sby
@pytest.mark.signoff
def test_a_driver_that_never_lights_does_not_succeed(example):
    edit(example, "blank <= !enable;", "blank <= 1;")
    assert "DONE (PASS, rc=1)" in run(example, "light").log


def read(folder):
    """The .sby file's script, in the system's Yosys. Returns its complaint."""
    script = (folder / "tlc5940_rules.sby").read_text().partition("[script]")[2].partition("[files]")[0]
    commands = "; ".join(line for line in script.splitlines() if line and not line.startswith("light:"))
    return subprocess.run(["yosys", "-q", "-p", commands], cwd=folder, capture_output=True, text=True).stderr


@needs_yosys
@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        (".gsclk(gsclk)", ".gsclk(clk && !blank)", "the_clock_is_used_as_data"),
        ("always @(posedge clk)", "always @(negedge clk)", "a_falling_clock_edge_is_used"),
        ("always @(posedge clk)", "always @(posedge enable)", "there_is_more_than_one_clock"),
        ("`ifdef FORMAL", "`ifdef NEVER", "no_rules_module_is_instantiated"),
        (".CLK_HZ(50_000_000), ", "", "CLK_HZ_must_be_given"),
        (", .CHIPS(1)", "", "CHIPS_must_be_given"),
    ],
)
def test_a_design_that_would_pass_wrongly_is_refused(example, old, new, complaint):
    edit(example, old, new)
    assert complaint in read(example)


@needs_yosys
@pytest.mark.parametrize("chip", [path.parents[1].name for path in sorted(HDL.glob("tlc*/formal/tlc*_rules.sv"))])
def test_plain_yosys_reads_each_chips_rules_and_every_wire_is_driven(chip, tmp_path):
    assert main(["hdl", chip, "--rules", "--copy", str(tmp_path)]) == 0
    sources = " ".join(path.name for path in rules_files(chip) if path.suffix == ".sv")
    top = f"hierarchy -top {chip}_rules -chparam CLK_HZ 50000000 -chparam CHIPS 2"
    script = f"read -formal {sources}; {top}; prep -flatten; check -assert; script tlc_user.ys"
    result = subprocess.run(["yosys", "-q", "-p", script], cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
