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
    between_pins = (m.slack_ps for m in margins.values() if m.limit.first.pin != m.limit.second.pin)
    assert 0 <= 1000 * planned["pins"]["skew_ns"] <= min(between_pins)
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
        ("--chip tlc5940 --current-ma 120 --output-v 0.1", "needs 1.00 V across an output to hold 120 mA, not 0.1 V"),
        ("--chip tlc5911 --current-ma 41 --output-v 0.6", "needs 0.70 V"),
        ("--chip tlc5920 --current-ma 30 --led-v 4.5 --forward-v 3.6", "raise the LED supply"),
        ("--chip tlc5942 --current-ma 50 --output-v 4.6", "junction to 149.1 °C, but the TLC5942 allows 125 °C"),
        ("--chip tlc5940 --current-ma 100 --output-v 2.1", "junction to 159.3 °C"),
        ("--chip tlc5940 --package pdip --current-ma 60 --led-v 5 --forward-v 2", "pdip is rated for 2.46 W"),
        ("--chip tlc5940-ep --package pdip", "no rated package 'pdip'"),
        ("--chip tlc5940 --led-v 18 --forward-v 17", "LED supply must be at most 17 V, not 18 V"),
        ("--chip tlc5940 --output-v 1 --forward-v 16.5", "LED supply must be at most 17 V, not 17.5 V"),
        ("--chip tlc5940 --current-ma 5 --output-v 16.5", "LED supply must be at most 17 V"),
        ("--chip tlc5920 --led-v 3.3 --forward-v 2", "LED supply must be 4.5 to 5.5 V"),
        ("--chip tlc5940 --led-v 3 --forward-v 3.2", "LEDs that need 3.2 V do not light from 3 V"),
        ("--chip tlc5940 --led-v 3 --output-v 3", "leaves nothing of 3 V for the LED"),
        ("--chip tlc5940 --led-v nan --forward-v 2", "LED supply must be"),
        ("--chip tlc5940 --led-v 5 --forward-v -2", "--forward-v must be above 0"),
        ("--chip tlc5940 --led-v 12", "--led-v and --forward-v go together"),
        ("--chip tlc5940 --led-v 5 --forward-v 2 --output-v 1", "is 3 V, but --output-v is 1 V"),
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
    guide = (Path(__file__).parents[3] / "docs" / "plan.md").read_text()
    command, shown = re.search(r"tlcbench (plan .*)\n```\n\n```text\n([^`]*)```", guide).groups()
    assert main(command.split()) == 0
    assert capsys.readouterr().out.startswith(shown)


@pytest.mark.parametrize(
    "options",
    [
        "--chip tlc5940 --current-ma 100 --output-v 3",
        "--chip tlc5940 --current-ma 120 --ambient-c 85 --package htssop-unsoldered",
        "--chip tlc5940-ep --current-ma 72 --ambient-c 125 --output-v 0.1",
        "--chip tlc5942 --current-ma 50 --ambient-c 85 --package htssop-unsoldered --output-v 2",
        "--chip tlc5911 --current-ma 80 --ambient-c 85 --output-v 5",
    ],
)
def test_the_advice_of_a_refusal_is_itself_approved(capsys, options):
    assert main(["plan", *options.split()]) == 2
    advice = capsys.readouterr().err
    if voltages := re.search(r"outputs at (\S+) to (\S+) V", advice):
        cures = [f"--output-v {volts}" for volts in voltages.groups()]
    else:
        cures = ["--current-ma {} --output-v {}".format(*re.search(r"is (\d+) mA, with (\S+) V", advice).groups())]
    for cure in cures:
        assert plan(capsys, f"{options} {cure}")["power"]["junction_c"] <= 150


@pytest.mark.parametrize(
    ("options", "exact", "e24", "e96"),
    [
        ("--chip tlc5940 --current-ma 20", 1953, 2000, 1960),
        ("--chip tlc5940 --current-ma 5", 7812, 7500, 7680),
        ("--chip tlc5942 --current-ma 49.2", 1000, 1000, 1000),
        ("--chip tlc5911 --current-ma 80", 600, 620, 604),
        ("--chip tlc5920 --current-ma 30", 420, 430, 422),
    ],
)
def test_a_standard_resistor_stays_inside_the_chips_range(capsys, options, exact, e24, e96):
    power = plan(capsys, options)["power"]
    assert power["r_iref_ohm"] == pytest.approx(exact)
    assert {resistor["series"]: resistor["ohm"] for resistor in power["resistors"]} == {"E24": e24, "E96": e96}
    for resistor in power["resistors"]:
        assert resistor["current_ma"] == pytest.approx(power["current_ma"], rel=0.09)


def test_any_two_voltages_give_the_third(capsys):
    pairs = "--led-v 5 --forward-v 3.2", "--led-v 5 --output-v 1.8", "--forward-v 3.2 --output-v 1.8"
    powers = [plan(capsys, f"--chip tlc5940 {pair}")["power"] for pair in pairs]
    assert [(power["led_v"], power["output_v"]) for power in powers] == [(5, 1.8)] * 3


def test_the_margin_and_the_delay_buy_what_they_promise(capsys):
    tight = plan(capsys, "--chip tlc5940 --clock-mhz 100")["pins"]
    eased = plan(capsys, "--chip tlc5940 --clock-mhz 100 --set MARGIN_NS=4 --set SOUT_DELAY_NS=40")["pins"]
    assert tight["skew_ns"] == 0 < 4 <= eased["skew_ns"]
    assert tight["round_trip_ns"] < 40 <= eased["round_trip_ns"]


@pytest.mark.skipif(not shutil.which("tclsh"), reason="needs tclsh")
@pytest.mark.parametrize("options", ["tlc5940 --lanes 3 --rows 4", "tlc5942 --bus wb", "tlc5911", "tlc5920"])
def test_the_constraints_are_tcl_and_cover_every_pin(capsys, options):
    planned = plan(capsys, f"--chip {options}")
    stand_ins = "proc get_clocks {name} {return $name}; proc get_ports {names} {return [list {*}$names]}\n"
    stand_ins += "proc unknown {args} {puts $args}\n"
    ran = subprocess.run(["tclsh"], input=stand_ins + planned["constraints"] + "\n", capture_output=True, text=True)
    assert not ran.stderr
    limited = " ".join(line for line in ran.stdout.splitlines() if re.match(r"set_(max_delay|input_delay|false)", line))
    assert set(re.findall(r"led_\w+", limited)) == set(re.findall(r"led_\w+", planned["verilog"]))
    period_ns, arrival_ns = 1000 / 60, float(re.search(r"set_input_delay .* -max (\S+)", ran.stdout)[1])
    assert period_ns - arrival_ns == pytest.approx(planned["pins"]["round_trip_ns"] - 8 - 1, abs=0.001)
