"""The Verilog models as a user meets them: the command, the example, their messages and their refusals."""

import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from ci.model_checks import stale_checks
from ci.signoff.lint import _SLANG
from ci.signoff.packaging import fusesoc
from tlcbench.cli.main import main
from tlcbench.integrations.chip_models import model_of
from tlcbench.sim.runners.verilator_install import find_verilator
from tlcbench.sources import HDL
from tlcmodels import CHIPS, Severity, model_class
from tlcmodels.registry import family_name

from .board import verilator_build

pytestmark = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "docs" / "examples" / "verilog_model" / "bench.v"
FAMILIES = list(dict.fromkeys(map(family_name, CHIPS)))
PLANTED = r"error tsu0 at 148.000 ns in \S*bench.near_chip: SIN changed 2.000 ns before SCLK rose, needs 5.000 ns"
BENCH = """
module bench;
  reg sclk = 0, sin = 0, xlat = 0, blank = 1, gsclk = 0;
  tri1 xerr;
  {chip}_model #({parameters}) chip (.sclk(sclk), .sin(sin), .xlat(xlat), .blank(blank), {more});
  task load(input value, input integer clocks);
    begin
      sin = value;
      repeat (clocks) begin #50 sclk = 1; #50 sclk = 0; end
      #50 xlat = 1; #50 xlat = 0; #200;
    end
  endtask
  task count(input integer clocks);
    repeat (clocks) begin #50 gsclk = 1; #50 gsclk = 0; end
  endtask
  initial begin #100 {script} $finish; end
endmodule
"""
TIED = ".gsclk(gsclk), .xerr(xerr), .vprg(1'b0), .vprg_hv(1'b0), .dcprg(1'b0)"


def simulate(folder, *arguments):
    subprocess.run(["iverilog", "-g2005", *arguments], cwd=folder, check=True)
    return subprocess.run(["vvp", "-n", "a.out"], cwd=folder, capture_output=True, text=True, timeout=300, check=False)


@pytest.fixture
def bench(tmp_path):
    def run(script, parameters=".CHAIN(1)", more=TIED, chip="tlc5940", timescale="`timescale 1ns / 1ps"):
        text = BENCH.format(chip=chip, parameters=parameters, more=more, script=script)
        (tmp_path / "bench.v").write_text(timescale + text, "utf-8")
        return simulate(tmp_path, "-sbench", *model_of(chip).files, "bench.v")

    return run


def test_the_checks_are_those_of_the_python_tables(tmp_path):
    assert not stale_checks(), "run `make generate`"
    folder = shutil.copytree(HDL / "models", tmp_path / "models")
    edited = folder / "tlc5920_checks.v"
    edited.write_text(edited.read_text("utf-8").replace("64'd40000", "64'd30000"), "utf-8")
    assert list(stale_checks(tmp_path)) == [edited]


@pytest.mark.parametrize("chip", CHIPS)
def test_a_model_has_the_python_models_pins_and_error_rules_and_no_other_rule(chip):
    python, verilog = model_class(chip)(chain=2), model_of(chip)
    text = "".join(path.read_text("utf-8") for path in verilog.files)
    header = re.search(rf"module {verilog.top} .*?\n\);", text, re.DOTALL)[0]
    assert python.pins.keys() <= set(re.findall(r"(?:input|output) wire +(?:\[.*?\] +)?(\w+)", header))
    reported = set(re.findall(r'(?:error\(|rule = )"([\w-]+)"', text))
    errors = {rule.name for rule in python.rules if rule.severity is Severity.ERROR}
    assert errors <= reported
    assert chip != family_name(chip) or reported == errors


@pytest.mark.parametrize("chip", CHIPS)
def test_the_command_copies_all_that_a_model_needs(chip, tmp_path, capsys):
    assert main(["hdl", chip.upper(), "--model", "--copy", str(tmp_path)]) == 0
    top, variant = re.search(r'Instantiate (\w+)(?:, with VARIANT = "(.*)")?\.', capsys.readouterr().out).groups()
    assert (variant or top.removesuffix("_model")) == chip
    command = ["iverilog", "-g2005", "-Wall", "-tnull", f"-s{top}", *tmp_path.glob("*.v")]
    built = subprocess.run(command, capture_output=True, text=True, check=True)
    assert built.stderr == ""


def test_a_model_has_no_bus(capsys):
    assert main(["hdl", "tlc5940", "--model", "--bus", "wb"]) == 2
    assert "--model watches the chip's pins" in capsys.readouterr().err


def test_the_example_reads_status_and_fails_on_its_planted_bug(tmp_path, capsys):
    assert main(["hdl", "tlc5940", "--model"]) == 0
    files = capsys.readouterr().out.splitlines()
    good = simulate(tmp_path, EXAMPLE, *files)
    assert good.returncode == 0
    assert "LOD: far chip 0000000000100000, near chip 0000000000000000" in good.stdout
    assert "PASS" in good.stdout
    bad = simulate(tmp_path, "-DPLANT_BUG", EXAMPLE, *files)
    assert bad.returncode == 1
    assert re.search(PLANTED, bad.stdout)
    assert "PASS" not in bad.stdout


def test_what_is_undefined_stays_x(bench):
    show = '$display("%b %b %h %h", chip.sout, chip.led_on[1:0], chip.gs[0], chip.dc[0]);'
    script = f"blank = 0; count(20); {show} blank = 1; load(1, 192); blank = 0; count(20); {show}"
    assert bench(script).stdout.splitlines()[:2] == ["x xx xxx xx", "1 11 fff xx"]
    # Dot correction from a register that was never written.
    assert bench(script, more=TIED.replace("dcprg(1'b0)", "dcprg(1'b1)")).stdout.splitlines()[1] == "1 xx fff xx"


def test_errors_are_counted_and_only_the_first_ten_of_a_rule_are_printed(bench):
    ran = bench('repeat (12) load(1, 191); $display("counted %0d", chip.errors); chip.summary;')
    assert ran.returncode == 0
    assert ran.stdout.count("latched after 191 clocks, needs 192 for 1 chip(s) (TLC5940 section 8.3.1)") == 10
    assert "counted 12" in ran.stdout
    assert "bench.chip: 12 of short-frame" in ran.stdout


def test_a_pin_that_was_left_open_is_named(bench):
    ran = bench("load(1, 192); blank = 0; count(3);", more=TIED.replace(", .dcprg(1'b0)", ""))
    assert re.findall(r"error (\S+) .*: (\w+) has never been driven", ran.stdout) == [("undriven-pin", "DCPRG")]


def test_sout_can_be_made_faster(bench):
    script = 'load(1, 192); sin = 0; #50 sclk = 1; #4.999 $write("%b", chip.sout); #0.002 $display("%b", chip.sout);'
    assert bench(script, ".SOUT_DELAY_PS(5000)").stdout.splitlines()[0] == "10"
    assert bench(script).stdout.splitlines()[0] == "11"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"parameters": '.VARIANT("tlc5943")'}, "VARIANT must be one of tlc5940, tlc5940-ep, tlc5941, tlc59401"),
        ({"parameters": ".CHAIN(0)"}, "CHAIN must be 1 or more"),
        ({"parameters": '.LOD_SAMPLING("late")'}, "LOD_SAMPLING must be"),
        ({"parameters": ".OSCILLATOR_HZ(4000)", "chip": "tlc5947", "more": ".sout()"}, "OSCILLATOR_HZ must be"),
        ({"script": "chip.set_open(16, 1); #1;"}, "set_open takes a channel from 0 to 15"),
        ({"timescale": ""}, "give the bench a `timescale"),
    ],
)
def test_what_cannot_be_simulated_is_refused(bench, options, message):
    ran = bench(**{"script": "load(1, 192);"} | options)
    assert ran.returncode == 1
    assert re.search(rf"refused in bench.chip: .*{message}", ran.stdout)


@pytest.mark.skipif(not find_spec("pyslang"), reason="needs slang")
def test_slang_accepts_the_models_and_the_example():
    files = [EXAMPLE, *sorted((HDL / "models").glob("*.v"))]
    # Open-drain outputs share a net, which makes their ports inout.
    options = ["-Wextra", "-Werror", "-Wno-port-coercion"]
    ran = subprocess.run([sys.executable, "-c", _SLANG, *options, *files], capture_output=True, check=False)
    assert ran.returncode == 0, ran.stderr.decode()


@pytest.mark.signoff
@pytest.mark.skipif(not (shutil.which("verilator") and find_verilator()), reason="needs both Verilators")
@pytest.mark.parametrize("chip", FAMILIES)
def test_verilators_lint_has_no_warning(chip):
    model, newest = model_of(chip), find_verilator()
    options = ["--lint-only", "--timing", "-Wall", "--top-module", model.top, *(path.name for path in model.files)]
    subprocess.run(["verilator", *options], cwd=HDL / "models", check=True)
    # The files cannot turn this one off, since the older Verilator refuses its name.
    options.append("-Wno-PROCASSINIT")
    subprocess.run([newest.program, *options], cwd=HDL / "models", env=newest.environment, check=True)


@pytest.mark.signoff
@pytest.mark.skipif(not find_verilator(), reason="needs Verilator")
@pytest.mark.parametrize("planted", [False, True])
def test_the_example_runs_on_verilator(planted, tmp_path):
    sources = [*(["-DPLANT_BUG"] if planted else []), EXAMPLE, *model_of("tlc5940").files]
    ran = subprocess.run(verilator_build(sources, "bench", tmp_path), capture_output=True, text=True, check=False)
    assert (ran.returncode != 0) == planted
    assert re.search(PLANTED if planted else "PASS", ran.stdout)


@pytest.mark.signoff
@pytest.mark.skipif(not find_spec("fusesoc"), reason="needs FuseSoC")
def test_a_users_core_simulates_with_a_models_core(tmp_path):
    hdl = shutil.copytree(HDL / "models", tmp_path / "hdl")
    shutil.copy(EXAMPLE, hdl)
    (hdl / "mine.core").write_text(
        "CAPI=2:\nname: tlcbench:led:mine:1\n"
        "filesets:\n  tb: {file_type: verilogSource, files: [bench.v], depend: ['tlcbench:led:tlc5940_model']}\n"
        "targets:\n  sim: {filesets: [tb], toplevel: bench, flow: sim, flow_options: {tool: icarus}}\n"
    )
    fusesoc("mine", "sim", tmp_path / "run", hdl)
    assert "PASS" in (tmp_path / "run" / "fusesoc.log").read_text("utf-8")
