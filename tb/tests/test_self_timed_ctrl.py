"""The controllers of the chips with an oscillator, at more clocks than a closed-loop suite can wait out periods for."""

import random
from itertools import pairwise

import numpy as np
import pytest

from tlcbench.cli.main import main
from tlcbench.controllers import controller_class
from tlcbench.controllers.parameters import MHZ
from tlcbench.suites.extremes import anywhere
from tlcmodels import NS, Severity, Stimulus

# Three frames back to back, a reset within the fourth, and one more. No frame waits for the one before it to show.
BOARD = """
module board;
  reg clk = 0, rst = 0, wr_en = 0, commit = 0;
  reg [15:0] address = 0, level = 0;
  wire ready, shown;
  {top} #({settings}) dut (.clk(clk), .rst(rst), .ready(ready), .wr_en(wr_en), .wr_sel(2'd0), .wr_addr(address),
      .wr_data(level), .commit(commit), .shown(shown), .cmd_valid(1'b0));
  always #1 clk = !clk;
  task send; begin
    wait (ready) @(negedge clk) wr_en = 1;
    for (address = 0; address < {channels}; address = address + 1) #2 level = level + 40503;
    {{wr_en, commit}} = 1;
    #2 commit = 0;
  end endtask
  initial begin
    force dut.sequencer.has_shown = 1;
    $monitor("%0d {formats}", $time, {signals});
    repeat (4) send;
    wait (ready) @(negedge clk) #{strike} rst = 1;
    #2 rst = 0;
    send;
    @(posedge shown) #(2 * {rest}) $finish;
  end
endmodule
"""
PINS = {"tlc5947": ("sclk", "sin", "xlat", "blank"), "tlc5971": ("scki", "sdti")}
CHIPS = ["tlc5947", "tlc5971", "tlc59711"]


def check_at_the_pins(icarus, chip, parameters):
    target = controller_class(chip)(chip, parameters)
    pins, top = PINS[target.folder], target.design().top
    board = BOARD.format(
        top=top,
        settings=", ".join(f".{name}({value})" for name, value in target.overrides.items()),
        channels=target.channels,
        formats=" ".join(["%0d"] * (len(pins) + 1)),
        signals=", ".join(f"dut.{name}" for name in ("shown", *pins)),
        strike=2 * (target.parameters["CLK_HZ"] % 401),
        rest=target.light_follows_ps // target.clock_ps + 1,
    )
    lines = [tuple(map(int, line.split())) for line in icarus.printed(top, board).splitlines()]
    stimulus = Stimulus(**dict(zip(pins, lines[0][2:], strict=True)))
    for before, (clock, _, *levels) in pairwise(lines):
        stimulus.wait((clock - before[0]) * target.clock_ps // 2).set(**dict(zip(pins, levels, strict=True)))
    model = target.make_model()
    update = model.feed(stimulus.wait(target.light_follows_ps + 1).take())

    grave = {each.name for each in model.findings if each.severity in (Severity.ERROR, Severity.WARNING)}
    assert grave <= {"short-cycle"}, parameters
    frequencies = {limit.rule.name for limit in model.limits if limit.first == limit.second}
    slack = [margin.slack_ps for rule, margin in model.margins.items() if rule not in frequencies]
    assert min(slack) >= target.parameters["MARGIN_NS"] * NS, parameters

    written = (40503 * np.arange(5 * target.channels) & (1 << target.bits) - 1).reshape(5, -1)
    values = [latch.values for latch in update.latches if latch.register == "gs"]
    latched = np.reshape(values, (-1, target.channels)).tolist()
    assert [frame for frame in latched if frame in written[:3].tolist()] == written[:3].tolist(), parameters
    assert latched[-1] == written[4].tolist(), parameters
    shown = [clock // 2 for clock, is_shown, *_ in lines if is_shown]
    return target, shown[2] - shown[1]


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize(
    ("hz", "chips", "margin_ns"),
    [(10 * MHZ, 1, 0), (45 * MHZ, 2, 0), (60 * MHZ + 1, 1, 0), (100 * MHZ, 2, 3), (200 * MHZ, 1, 0), (83 * MHZ, 1, 60)],
)
def test_every_limit_is_met_with_its_margin(icarus, chip, hz, chips, margin_ns):
    check_at_the_pins(icarus, chip, {"CLK_HZ": hz, "CHIPS": chips, "MARGIN_NS": margin_ns})


@pytest.mark.signoff
@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("seed", range(40))
def test_so_it_is_at_any_clock_and_chain_and_a_frame_takes_the_documented_time(icarus, chip, seed):
    pick, clock = random.Random(seed), PINS[controller_class(chip).folder][0].upper() + "_MAX_HZ"
    parameters = {
        "CLK_HZ": anywhere(pick, 10 * MHZ, 200 * MHZ),
        "CHIPS": pick.randint(1, 4),
        "LANES": pick.randint(1, 3),
    }
    parameters["MARGIN_NS"] = pick.choice([0, anywhere(pick, 0, 60)])
    if pick.random() < 0.3:
        parameters[clock] = pick.randint(3 * MHZ, 10 * MHZ)
    target, clocks = check_at_the_pins(icarus, chip, parameters)
    unhurried = type(target.rates)({**target.parameters, "FRAME_MAX_HZ": 200 * MHZ})
    assert clocks == unhurried.frame


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("--chip tlc5947 --rows 2", "ROWS must be 1 as rows cannot be kept in step with the oscillator"),
        ("--chip tlc5971 --rows 8", "ROWS must be 1 as rows cannot be kept in step with the oscillator"),
        ("--chip tlc5947 --set FRAME_MAX_HZ=586", "FRAME_MAX_HZ must be 1 to 585"),
        ("--chip tlc5971 --set SCKI_MAX_HZ=20000001", "SCKI_MAX_HZ must be 100 kHz to 20 MHz"),
        ("--chip tlc59711 --set SCKI_MAX_HZ=12000000", "SCKI_MAX_HZ must be at most 10 MHz on the TLC59711"),
        ("--chip tlc5971 --bits 12", "always has 16 bits"),
        ("--chip tlc5947 --chain 128 --lanes 6", "LANES × CHIPS must be at most 640"),
        ("--chip tlc5940 --chain 41", "CHIPS must be 1 to 40"),
    ],
)
def test_an_impossible_parameter_stops_elaboration_with_its_name(icarus, capsys, arguments, says):
    assert main(["plan", *arguments.split()]) == 2
    assert says in capsys.readouterr().err


def test_the_tlc59711_is_planned_with_its_slower_clock(icarus, capsys):
    assert main(["plan", "--chip", "tlc59711"]) == 0
    printed = capsys.readouterr().out
    assert "tlc5971_ctrl" in printed
    assert ".SCKI_MAX_HZ(10000000)" in printed


@pytest.mark.parametrize(("chip", "channels", "top"), [("tlc5947", 24, 4095), ("tlc5971", 12, 65535)])
def test_frames_are_played_and_drawn_also_where_two_are_alike(icarus, tmp_path, capsys, chip, channels, top):
    image = pytest.importorskip("PIL.Image")
    rows = [[level] * channels for level in (top, top, 0, top // 8)]
    (tmp_path / "frames.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    arguments = [
        str(tmp_path / "frames.csv"),
        "--chip",
        chip,
        "--clock-mhz",
        "10",
        "--picture",
        str(tmp_path / "a.gif"),
    ]
    assert main(["play", *arguments]) == 0
    assert "4 of 4 frames" in capsys.readouterr().out
    with image.open(tmp_path / "a.gif") as drawn:
        light = [np.asarray(drawn.seek(at) or drawn.convert("L")).mean() for at in range(drawn.n_frames)]
    assert light[0] > light[-1] > light[-2]
