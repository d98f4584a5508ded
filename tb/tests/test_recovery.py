"""A held reset leads back from any state, and no flipped bit programs the EEPROM. The proofs show the same."""

import re

import pytest

from tlcbench.controllers import CONTROLLERS, controller_class
from tlcbench.controllers.headers import Header
from tlcbench.controllers.parameters import MHZ
from tlcbench.uvm.scrambler import registers

HOST_INPUTS = ("clk", "rst", "wr_en", "wr_sel", "wr_addr", "wr_data", "commit", "cmd_valid", "cmd", "status_chip")
# A time unit is half a clock. After each reset the host writes, commits and asks for status as fast as it can.
BOARD = """
module board;
  reg clk = 0, rst = 1, host = 1;
  reg [2:0] cmd = 1;
  reg [15:0] clocks = 0;
  integer seed, word, i;
  {top} #({settings}) dut (
      .clk(clk), .rst(rst), .wr_en(host), .wr_sel(clocks[5:4]), .wr_addr(clocks % 16'd23), .wr_data(clocks * 16'd77),
      .commit(host && &clocks[5:0]), .cmd_valid(host), .cmd(cmd), .status_chip(10'd0){tied});
  always #1 clk = !clk;
  always @(posedge clk) clocks <= rst ? 0 : clocks + 1;
  task run(input level, input integer count); begin rst = level; repeat (count) @(negedge clk); end endtask
  {script}
endmodule
"""
# It prints a digest of all outputs over the first frames: from power-up, and then from each random state.
RANDOM_STARTS = """
  wire [127:0] outputs = {{{outputs}}};
  reg [127:0] digest;
  integer frames;
  initial begin
    seed = {seed};
    for (i = 0; i <= {starts}; i = i + 1) begin
      if (i) begin {scramble} end
      run(0, i % 4);
      run(1, {hold});
      digest = 0;
      frames = 0;
      while (frames < 2 && clocks < (frames ? 2000 : 60000)) begin
        run(0, 1);
        digest = {{digest[126:0], digest[127]}} + outputs;
        frames = frames + dut.shown;
      end
      $display("%0d:%h", frames, digest);
    end
    $finish;
  end
"""
# With nothing forced, it prints the last clock of a reset on which a pin moves, for resets that begin at many times.
WIND_DOWN = """
  integer began, last = 0;
  always @({pins}) if (rst && ($time - began) / 2 + 1 > last) last = ($time - began) / 2 + 1;
  initial begin
    force dut.hard_rst = 0;
    {prepare}
    began = 0;
    for (i = 0; i < {strikes}; i = i + 1) begin
      run(0, 1);
      {strike} run(0, i);
      began = $time;
      run(1, dut.WIND_DOWN * 5 / 4);
    end
    $display("%0d %0d", dut.WIND_DOWN, last);
    $finish;
  end
"""
# It flips each bit in turn while the display runs, then gives command 2. The EEPROM's pauses are cut to 11 clocks.
FLIPS = """
  defparam dut.g_eeprom.eeprom.CLK_HZ = 1;
  always @(dut.vprg_hv) if (dut.vprg_hv) $display("%0d", i);
  initial begin
    for (i = 0; i <= {count}; i = i + 1) begin
      run(1, 1);
      run(0, 70 + i % 7 * 200);
      case (i) {flips} default: cmd = 2; endcase
      run(0, i < {count} ? 900 : 3000);
    end
    $finish;
  end
"""


def small(chip, **more):
    """A controller with every kind of register, whose frames take few clocks."""
    kind = controller_class(chip)
    wanted = {"CLK_HZ": 10 * MHZ, "PWM_BITS": 8, "SCAN_HZ": 10_000, **more}
    if "ROWS" not in kind.ranges or kind.ranges["ROWS"][1] > 1:
        wanted = {"ROWS": 2, **wanted}
    return kind(chip, {name: value for name, value in wanted.items() if name in kind.defaults})


def ports(controller, direction):
    design = controller.design()
    return [port.name for port in Header.of(design.top, design.sources).ports if port.direction == direction]


def simulate(icarus, controller, script):
    top = controller.design().top
    settings = ", ".join(f".{name}({controller.parameters[name]})" for name in {"CLK_HZ", *controller.overrides})
    tied = "".join(f", .{name}(~0)" for name in ports(controller, "input") if name not in HOST_INPUTS)
    return icarus.printed(top, BOARD.format(top=top, settings=settings, tied=tied, script=script)).split()


def scramble(controller):
    lines = []
    for register in registers(controller.design()):
        value = "{" + ", ".join(["$random(seed)"] * -(-register.width // 32)) + "}"
        if words := register.addresses:
            loop = f"for (word = {words.start}; word < {words.stop}; word = word + 1)"
            lines.append(f"{loop} dut.{register.path}[word] = {value};")
        else:
            lines.append(f"dut.{register.path} = {value};")
    return "\n".join(lines)


def recoveries(icarus, controller, starts, hold, seed=1):
    """How many random starts behave exactly as power-up does, once `rst` has been held."""
    outputs = ", ".join(f"dut.{name}" for name in ports(controller, "output"))
    script = RANDOM_STARTS.format(outputs=outputs, starts=starts, scramble=scramble(controller), hold=hold, seed=seed)
    healthy, *others = simulate(icarus, controller, script)
    assert not healthy.startswith("0:")
    assert "x" not in healthy.lower()
    return others.count(healthy)


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_a_reset_held_for_twice_the_wind_down_leads_back_from_random_flip_flops(icarus, chip):
    controller = small(chip)
    assert recoveries(icarus, controller, 3, 2 * controller.rates.wind_down) == 3


@pytest.mark.signoff
@pytest.mark.parametrize("chip", CONTROLLERS)
def test_a_held_reset_leads_back_from_40_random_starts_with_the_default_parameters(icarus, chip):
    controller = controller_class(chip)(chip, {})
    assert sum(recoveries(icarus, controller, 8, 2 * controller.rates.wind_down, seed) for seed in range(1, 6)) == 40


def test_one_clock_of_reset_does_not(icarus):
    assert recoveries(icarus, small("tlc5920"), 3, 1) < 3


SLOW_BOARD = {"CLK_HZ": 20 * MHZ, "CHIPS": 2, "MARGIN_NS": 250, "SOUT_DELAY_NS": 250}


def wind_down(icarus, controller, strike, strikes, prepare="", still_running=()):
    """The controller's own bound, and the longest that was seen."""
    host = {port.name for port in controller.host_ports}
    pins = ", ".join(f"dut.{name}" for name in ports(controller, "output") if name not in {*host, *still_running})
    script = WIND_DOWN.format(pins=pins, prepare=prepare, strike=strike, strikes=strikes)
    bound, longest = map(int, simulate(icarus, controller, script))
    assert bound == controller.rates.wind_down
    return bound, longest


@pytest.mark.parametrize("more", [{}, pytest.param(SLOW_BOARD, marks=pytest.mark.signoff)], ids=["fast", "slow"])
@pytest.mark.parametrize("chip", CONTROLLERS)
def test_the_pins_are_at_rest_before_a_held_reset_forces_them(icarus, chip, more):
    # Work begins as a commit is copied, and the next piece of it as the frame is shown.
    strikes = "@(negedge dut.ready) @(posedge dut.ready)", "@(posedge dut.shown)"
    bound, longest = max(wind_down(icarus, small(chip, **more), strike, 4) for strike in strikes)
    assert bound / 4 < longest < bound


@pytest.mark.signoff
def test_the_wind_down_allows_for_ticks_that_the_pll_holds_up(icarus):
    controller = small("tlc5911", MAG=1, PORT_B=0, CHIPS=2, DCLK_MAX_HZ=100_000)
    bound, longest = wind_down(
        icarus, controller, "@(negedge dut.xenable)", 1, "cmd = 0; force dut.locked = 1;", ["gsclk"]
    )
    assert bound / 4 < longest < bound


@pytest.mark.parametrize(
    "chosen", [r"eeprom\.\w+$|_burn", pytest.param("", marks=pytest.mark.signoff)], ids=["closest", "all"]
)
def test_no_flipped_bit_raises_the_programming_voltage(icarus, chosen):
    controller = small("tlc5940", ROWS=1, EEPROM=1, HARD_RESET=1)
    found = [each for each in registers(controller.design()) if not each.addresses and re.search(chosen, each.path)]
    bits = [(each.path, bit) for each in found for bit in range(each.width)]
    flips = "\n".join(f"{n}: dut.{path} = dut.{path} ^ 1 << {bit};" for n, (path, bit) in enumerate(bits))
    raised = simulate(icarus, controller, FLIPS.format(count=len(bits), flips=flips))
    assert len(bits) >= 10
    assert {[*bits, "command 2"][int(n)] for n in raised} == {"command 2"}
