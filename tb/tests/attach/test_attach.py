import re
import shutil
from pathlib import Path

import pytest

from tlcbench.coverage import load

HERE = Path(__file__).parent
DOCS = HERE.parents[2] / "docs"
EACH_COCOTB = pytest.mark.parametrize("cocotb", [None, pytest.param("2.0", marks=pytest.mark.signoff)])


def assert_said(reasons, *texts):
    assert [text for text in texts if text not in "\n".join(reasons.values())] == [], reasons


@EACH_COCOTB
def test_attach_passes_good_designs_and_fails_bad_ones(bench, cocotb):
    count, reasons = bench.simulate("wires.v", "attach_cases", cocotb=cocotb)
    assert count >= (HERE / "attach_cases.py").read_text().count("@cocotb.test")
    assert_said(reasons, "never latched a known value", "error twh0", "error glitch", "warning lit-before-data")


@EACH_COCOTB
def test_every_chip_attaches(bench, cocotb):
    count, reasons = bench.simulate("chips.v", "chip_cases", cocotb=cocotb)
    assert count == 9
    assert_said(reasons, "never latched a known value", "warning ghost-light", "error floating-pin")


def test_a_chip_attaches_to_vhdl(bench):
    count, reasons = bench.simulate("chips.vhd", "chip_cases", simulator="ghdl", only="tlc5920")
    assert count == 3
    assert_said(reasons, "ghost-light", "floating-pin")


@pytest.mark.parametrize(
    ("simulator", "source", "cocotb"),
    [
        ("icarus", "board.v", None),
        ("ghdl", "board.vhd", None),
        pytest.param("icarus", "board.v", "2.0", marks=pytest.mark.signoff),
        pytest.param("verilator", "board.v", None, marks=pytest.mark.signoff),
    ],
)
def test_pins_are_spelled_and_driven_alike_on_every_simulator(bench, simulator, source, cocotb):
    count, _ = bench.simulate(source, "board_cases", simulator=simulator, cocotb=cocotb)
    assert count == (HERE / "board_cases.py").read_text().count("@cocotb.test")


@EACH_COCOTB
def test_pictures_are_expected_and_their_absence_explained(bench, tmp_path, cocotb):
    count, reasons = bench.simulate("chips.v", "picture_cases", cocotb=cocotb)
    assert count >= (HERE / "picture_cases.py").read_text().count("@cocotb.test")
    assert "picture 2 is wrong: the picture is moved by 1 channel" in reasons["fails_on_another_picture"]
    assert re.search(r"expected at picture_cases\.py:\d+", reasons["fails_on_another_picture"])
    assert "picture 2 was never shown" in reasons["fails_on_a_picture_that_never_comes"]
    out = tmp_path / "sim_build"
    assert "out15" in (out / "wrong.vcd").read_text()
    assert '"wrong.vcd"' in (out / "wrong.gtkw").read_text()
    kept = load(out / "kept")
    assert [each.chip for each in kept] == [
        "tlc5911",
        "tlc5920",
        "tlc5940",
        "tlc5942",
        "tlc5947",
        "tlc5971",
        "tlc59711",
    ]
    assert {run.test for each in kept for run in each.runs} == {"every_chip_shows_what_is_expected"}


@EACH_COCOTB
def test_the_vips_parts_work_together(bench, tmp_path, cocotb):
    count, reasons = bench.simulate("chips.v", "vip_cases", cocotb=cocotb)
    assert count >= (HERE / "vip_cases.py").read_text().count("@cocotb.test")
    assert "needs a ChipConfig" in reasons["fails_without_a_config"]
    assert "checked nothing" in reasons["fails_if_the_scoreboard_expects_nothing"]
    assert "picture 2 was never shown" in reasons["fails_on_a_picture_that_never_comes"]
    assert "error twh0" in reasons["fails_on_a_finding_after_the_last_latch"]
    assert (tmp_path / "sim_build" / "finding.vcd").exists()
    assert len(load(tmp_path / "sim_build" / "kept")) == 7


def test_the_guide_leads_from_the_planted_bug_to_a_pass(bench, tmp_path):
    guide = (DOCS / "your-rtl.md").read_text()
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    _, find, mend, *_ = re.findall(r"```sh\n(.*?)```", guide, re.DOTALL)
    found = bench.run(find, shell=True)
    assert found.returncode == 1
    for line in re.search(r"```text\n(.*?)```", guide, re.DOTALL)[1].splitlines():
        assert line.strip() in found.stdout
    mended = bench.run(mend, "my_fader", shell=True)
    assert mended.returncode == 0, mended.stdout
    assert "PASS=1" in mended.stdout


@pytest.mark.signoff
def test_the_guides_matrix_fails_as_printed(bench, tmp_path):
    section = (DOCS / "your-rtl.md").read_text().partition("## Expect pictures")[2]
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    command, printed = re.findall(r"```\w+\n(.*?)```", section, re.DOTALL)[:2]
    done = bench.run(command, shell=True)
    assert [line for line in printed.splitlines() if line not in done.stdout] == []


def test_the_guides_dump_can_be_checked(bench, tmp_path):
    (dump,) = re.findall(r"```verilog\n(.*?)```", (DOCS / "your-rtl.md").read_text(), re.DOTALL)
    top = """module tb; reg sclk = 0, sin = 1, xlat = 0, blank = 1, gsclk = 0;
        initial begin repeat (2 * 191) #50 sclk = !sclk; #50 xlat = 1; #50 xlat = 0; #50; end endmodule"""
    (tmp_path / "tb.v").write_text(dump + top)
    done = bench.run("iverilog -s tb -s dump tb.v && vvp a.out && tlcbench check leds.vcd --chip tlc5940", shell=True)
    assert done.returncode == 1 and "191 grayscale clocks" in done.stdout


def test_the_guides_example_without_a_simulator_runs():
    *_, example = re.findall(r"```python\n(.*?)```", (DOCS / "your-rtl.md").read_text(), re.DOTALL)
    names = {}
    exec(example, names)
    assert names["chip"].latched["gs"].tolist() == list(range(16))
