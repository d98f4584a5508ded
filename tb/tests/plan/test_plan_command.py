import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tlcbench.cli.main import main
from tlcbench.cli.waveform import report_of
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Verdict, run_job


def plan(capsys, options):
    assert main(["plan", *options.split(), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


# The TLC5911's rates are lower bounds, and a TLC5920 refreshes faster when no frame is copied.
@pytest.mark.parametrize(
    ("options", "rules", "faster"),
    [
        ("--chip tlc5940 --chain 2 --clock-mhz 50 --bits 8", {"sclk": "fsclk", "gsclk": "fgsclk"}, 0),
        (
            "--chip tlc5942 --chain 2 --clock-mhz 40 --bits 8 --rows 2 --set DCSCLK_MAX_HZ=9_000_000",
            {"gssclk": "fclk-gssclk", "dcsclk": "fclk-dcsclk"},
            0,
        ),
        (
            "--chip tlc5911 --chain 2 --clock-mhz 20 --bits 8",
            {"dclk": "fdclk", "dcclk": "fdcclk", "gsclk": "fgsclk"},
            0.01,
        ),
        ("--chip tlc5920 --clock-mhz 25 --bits 2 --rows 3 --set SCAN_HZ=9000", {"sclk": "fsclk"}, 0),
    ],
)
def test_the_planned_clocks_and_rates_are_those_simulated(tmp_path, capsys, options, rules, faster):
    planned = plan(capsys, options)
    job = Job(planned["chip"], "refresh-rate", parameters=planned["parameters"], record=True)
    outcome = run_job(job, tmp_path)
    assert outcome.verdict is Verdict.PASSED, outcome.message
    for rate in ("refresh", "frames"):
        assert -1e-4 < outcome.figures[f"{rate}_hz"] / planned[rate]["hz"] - 1 < faster + 1e-4
        assert planned[rate]["hz"] < planned[rate]["limit_hz"]
    margins = report_of(job, tmp_path, None).margins
    measured = {clock: 1e12 / margins[rule].measured_ps for clock, rule in rules.items()}
    assert {clock: rate["hz"] for clock, rate in planned["clocks"].items()} == pytest.approx(measured, rel=1e-4)


@pytest.mark.parametrize(
    ("options", "clocks_mhz", "refresh", "frames"),
    [
        ("--chip tlc5940 --chain 40", [30, 30], 30e6 / 4096, 30e6 / (192 * 40)),
        ("--chip tlc5942 --chain 40 --rows 4", [30, 30], 30e6 / (192 * 160), 30e6 / (192 * 160)),
        ("--chip tlc5911", [20, 20, 8], 8e6 / 1024, 8e6 / 1024),
        ("--chip tlc5911 --chain 2 --set MAG=3", [15, 15, 16 / 1042, 16], 16e6 / 1024, 16e6 / 1024),
        ("--chip tlc5920 --bits 4", [10], 10e6 / (16 * 8 * 4), 10e6 / (16 * 8 * 4)),
    ],
)
def test_the_limits_are_the_datasheets(capsys, options, clocks_mhz, refresh, frames):
    planned = plan(capsys, options)
    assert [rate["limit_hz"] / 1e6 for rate in planned["clocks"].values()] == pytest.approx(clocks_mhz, rel=1e-3)
    assert (planned["refresh"]["limit_hz"], planned["frames"]["limit_hz"]) == pytest.approx((refresh, frames))


def test_the_resistor_and_the_heat_follow_the_datasheets_equations(capsys):
    power = plan(capsys, "--chip tlc5940 --current-ma 60 --output-v 1.5 --ambient-c 70 --package QFN")["power"]
    assert power["r_iref_ohm"] == pytest.approx(31.5 * 1.24 / 0.060)
    assert power["dissipation_w"] == pytest.approx(5 * 0.060 + 16 * 1.5 * 0.060)
    assert power["rating_w"] == pytest.approx(3.482 - 45 * 0.02786)
    assert power["max_output_v"] == pytest.approx((power["rating_w"] - 0.3) / 0.96)


@pytest.mark.parametrize(
    ("options", "limit"),
    [
        ("--chip tlc5940 --current-ma 121", "output current must be 5 to 120 mA"),
        ("--chip tlc5940 --current-ma nan", "output current must be 5 to 120 mA"),
        ("--chip tlc5940 --current-ma 80 --vcc 3.3", "at most 60 mA at a VCC of 3.3 V"),
        (
            "--chip tlc5940 --current-ma 100 --output-v 3",
            "may dissipate 5.10 W, but the package htssop is rated for 3.96",
        ),
        ("--chip tlc5940 --package dip", "no rated package 'dip'"),
        ("--chip tlc5940 --set MARGIN_NS=251", "MARGIN_NS must be 0 to 250"),
        ("--chip tlc5940 --set SPEED=1", "has no parameter SPEED"),
        ("--chip tlc5940 --set CHIPS=2", "give CHIPS with --chain"),
        ("--chip tlc5942 --set GSSCLK_MAX_HZ=0", "GSSCLK_MAX_HZ must be 1 to 30 MHz"),
        ("--chip tlc5911 --vcc 3.3", "VCC must be 4.5 to 5.5 V"),
        ("--chip tlc5920 --rows 16 --chain 2 --current-ma 25", "at most 20 mA with 16 rows"),
        ("--chip tlc5920 --rows 16", "CHIPS must be even with 16 ROWS"),
        ("--chip tlc5920 --bits 8 --set SCAN_HZ=5000", "SCAN_HZ must be lower"),
        ("--chip tlc5920 --chain 40 --bits 8 --set SCLK_MAX_HZ=100000", "SCAN_HZ must be lower"),
    ],
)
def test_an_impossible_request_names_its_limit(capsys, options, limit):
    assert main(["plan", *options.split()]) == 2
    printed = capsys.readouterr()
    (line,) = printed.err.splitlines()
    assert limit in line
    assert not printed.out


@pytest.mark.parametrize(
    ("chip", "options", "bus"),
    [
        ("tlc5940-ep", "--lanes 3 --rows 4 --gamma 2.2", []),
        ("tlc5942", "--set STREAM=1", ["--bus", "axil"]),
        ("tlc5911", "--chain 3", []),
        ("tlc5920", "--chain 40 --bits 8 --clock-mhz 10", ["--bus", "wb"]),
    ],
)
def test_the_instantiation_compiles_and_lints_with_the_listed_sources(tmp_path, capsys, chip, options, bus):
    verilog = plan(capsys, f"--chip {chip} {options} {' '.join(bus)}")["verilog"]
    assert main(["hdl", chip, *bus]) == 0
    sources = [tmp_path / "top.v", *capsys.readouterr().out.splitlines()]
    # Every wire becomes a port, in the direction that its heading gives, so the lint checks the headings too.
    names, ports = ["clk", "rst"], ["input wire clk, rst;"]
    for heading, wires in re.findall(r"// (From|To) .*\n([^/]*);", verilog.partition("\n\n")[0]):
        ports.append(wires.replace("wire ", "input " if heading == "From" else "output ") + ";")
        names += re.findall(r"\b(?!wire)[a-z]\w+", wires)
    lines = ["`default_nettype none", f"module top ({', '.join(names)});", *ports, verilog, "endmodule", ""]
    sources[0].write_text("\n".join(lines))
    compiled = subprocess.run(["iverilog", "-g2005", "-tnull", "-s", "top", *sources], capture_output=True, text=True)
    assert (compiled.returncode, compiled.stderr) == (0, "")
    if not shutil.which("verilator"):
        pytest.skip("it compiles, but Verilator is not installed to lint it")
    # Verilator 5.006 cuts a file's name at a space, which the checkout's path may have.
    names = ["top.v", *(os.path.basename(shutil.copy(source, tmp_path)) for source in sources[1:])]
    subprocess.run(["verilator", "--lint-only", "-Wall", "--top-module", "top", *names], cwd=tmp_path, check=True)


def test_the_guide_shows_what_plan_prints(capsys):
    guide = (Path(__file__).parents[3] / "docs" / "fpga.md").read_text()
    command, shown = re.search(r"tlcbench (plan .*)\n```\n\n```text\n([^`]*)```", guide).groups()
    assert main(command.split()) == 0
    assert capsys.readouterr().out.startswith(shown)
