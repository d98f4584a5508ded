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
        ("--chip tlc5940 --io-v 3.3", "takes 4 to 5 V for a high level, not 3.3 V; run the chips from 3.3 V, or add"),
        ("--chip tlc5940 --io-v 3.3 --current-ma 80", "not 3.3 V; add a level shifter"),
        ("--chip tlc5911 --io-v 3.3", "not 3.3 V; add a level shifter"),
        ("--chip tlc5942 --io-v 5 --vcc 3.3", "takes 2.31 to 3.3 V for a high level, not 5 V"),
        ("--chip tlc5971 --vcc 12 --io-v 5", "takes 2.45 to 3.3 V on its own regulator for a high level, not 5 V"),
        ("--chip tlc5971 --vcc 5.8", "at most 5.5 V, or at least 6 V"),
        ("--chip tlc5947 --rows 2", "ROWS must be 1"),
        ("--chip tlc5940 --io-v nan", "not nan V; add"),
        ("--chip tlc5940 --clock-mhz 100 --set MARGIN_NS=0", "leaves 0 ns of skew"),
        ("--chip tlc5941 --current-ma 80 --output-v 2.8", "but the TLC5941 allows 125 °C"),
        ("--chip tlc5920 --rows 16 --chain 2 --output-v 1", "needs 1.30 V"),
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
        ("tlc59711", "--chain 100 --lanes 2", []),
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
    eased = plan(capsys, "--chip tlc5940 --clock-mhz 100 --set MARGIN_NS=14 --set SOUT_DELAY_NS=40")["pins"]
    assert eased["skew_ns"] >= 14
    assert eased["round_trip_ns"] >= 40


@pytest.mark.parametrize(
    ("options", "chosen"),
    [
        ("tlc5940 --clock-mhz 100", {"MARGIN_NS": 1, "SOUT_DELAY_NS": 5}),
        ("tlc5940", {}),
        ("tlc5942 --clock-mhz 50", {"MARGIN_NS": 1}),
        ("tlc5911 --clock-mhz 50", {"MARGIN_NS": 1}),
        ("tlc5920 --clock-mhz 200", {"MARGIN_NS": 1}),
    ],
)
def test_the_least_margins_that_can_be_met_are_chosen_and_instantiated(capsys, options, chosen):
    planned = plan(capsys, f"--chip {options}")
    instantiated = re.findall(r"\.(MARGIN_NS|SOUT_DELAY_NS)\((\d+)\)", planned["verilog"])
    assert {name: int(value) for name, value in instantiated} == chosen
    assert planned["pins"]["skew_ns"] >= 3
    assert planned["pins"]["round_trip_ns"] >= 12
    assert planned["warnings"] == []


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ("tlc5940 --rows 16 --set GSCLK_MAX_HZ=1000000", "repeats only 15.3 times a second"),
        ("tlc5920 --io-v 3.3", "drive SOUT to 5 V, above the FPGA's 3.3 V"),
        ("tlc5942 --set SOUT_DELAY_NS=0", "round trip of 8.3 ns is hard to meet"),
        ("tlc5940 --clock-mhz 57 --set SOUT_DELAY_NS=0", "round trip of 5 ns cannot be met"),
        ("tlc5911 --set MARGIN_NS=0", "1.6 ns of skew is hard to meet"),
        ("tlc5940 --vcc 3.3 --io-v 3.3", None),
    ],
)
def test_a_doubtful_design_is_warned_of(capsys, options, warning):
    warnings = plan(capsys, f"--chip {options}")["warnings"]
    assert [warning in each for each in warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("options", "levels"),
    [
        ("tlc5940", [(4, 5)]),
        ("tlc5941 --vcc 3.3 --io-v 3.3", [(2.64, 3.3)]),
        ("tlc5942 --vcc 4.5 --io-v 3.3", [(3.15, 4.5)]),
        ("tlc5911 --vcc 4.5", [(3.6, 4.5)]),
        ("tlc5920 --io-v 2.5", [(2, 5)]),
        ("tlc5947 --vcc 3.3", [(2.31, 3.3)]),
        ("tlc5971", [(3.5, 5)]),
        ("tlc5971 --vcc 12 --io-v 3.3", [(2.45, 3.3)]),
        ("tlc59711", [(3.5, 5), (2.45, 3.3)]),
        ("tlc59711 --io-v 3.3", [(2.45, 3.3)]),
    ],
)
def test_the_level_that_is_needed_is_always_given(capsys, options, levels):
    high = plan(capsys, f"--chip {options}")["levels"]["high"]
    assert [(level["least_v"], level["most_v"]) for level in high] == levels


@pytest.mark.parametrize(
    ("options", "row_ma"),
    [("tlc5940 --chain 4", 0), ("tlc5940 --chain 4 --lanes 2 --rows 8", 2560), ("tlc5920 --chain 4", 320)],
)
def test_a_row_switch_carries_every_output_of_its_row(capsys, options, row_ma):
    assert plan(capsys, f"--chip {options}")["power"]["row_current_ma"] == row_ma


def test_the_memory_is_both_buffers_and_the_gamma_table(capsys):
    plain, gamma = (plan(capsys, f"--chip tlc5920 --chain 4 --bits 8 {more}")["memory"] for more in ("", "--gamma 2"))
    assert plain == {"bits": 2 * 8 * 64 * 8, "ice40_block_rams": 2}
    assert gamma == {"bits": plain["bits"] + 256 * 8, "ice40_block_rams": 3}


@pytest.mark.parametrize(
    ("options", "parts"),
    [
        ("", {"C(WDCAP)": 0}),
        # 1024 steps of 16 µs, with a fifth to spare, need a typical 41 ms: 10 ms + 0.15 ms/pF × 207 pF.
        ("--set GSCLK_MAX_HZ=1000000 --set PANEL_DIMMING=1", {"C(WDCAP)": 220}),
        ("--set MAG=1", {"C(WDCAP)": 0, "R(BIAS)": 22_000}),
        ("--set MAG=1 --set PLLCLK_MAX_HZ=6000000", {"C(WDCAP)": 0, "R(BIAS)": 62_000}),
    ],
)
def test_the_tlc5911s_watchdog_and_pll_get_their_parts(capsys, options, parts):
    assert {part["name"]: part["value"] for part in plan(capsys, f"--chip tlc5911 {options}")["parts"]} == parts


@pytest.mark.skipif(not shutil.which("tclsh"), reason="needs tclsh")
@pytest.mark.parametrize("options", ["tlc5940 --lanes 3 --rows 4", "tlc5942 --bus wb", "tlc5911", "tlc5920"])
def test_the_constraints_are_tcl_and_cover_every_pin(capsys, options):
    planned = plan(capsys, f"--chip {options}")
    stand_ins = "proc get_ports {names} {return [list {*}$names]}; proc unknown {args} {puts $args}\n"
    ran = subprocess.run(["tclsh"], input=stand_ins + planned["constraints"] + "\n", capture_output=True, text=True)
    assert not ran.stderr
    assert set(re.findall(r"led_\w+", ran.stdout)) == {"led_clock", *re.findall(r"led_\w+", planned["verilog"])}
    period_ns, arrival_ns = 1000 / 60, float(re.search(r"set_input_delay .* -max (\S+)", ran.stdout)[1])
    assert period_ns - arrival_ns == pytest.approx(planned["pins"]["round_trip_ns"] - 1, abs=0.001)
