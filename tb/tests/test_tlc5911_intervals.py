"""The times that docs/chips/tlc5911.md gives, measured in clocks at the pins.

At one clock rate, rounding can hide a wrong nanosecond. So they are measured at many.
"""

from itertools import pairwise

import numpy as np
import pytest

from tlcbench.controllers.tlc5911.rates import DEFAULTS

MHZ = 1_000_000
PINS = ("blank", "gsclk", "dclk", "xlatch", "tsena", "xdwn2tst", "ledchk", "cmd_ready", "row_on", "row_address")

# One frame, a few cycles of it, then the command. It ends after some probes of the scan, and prints every change.
BOARD = """
module board;
  {parameters}
  parameter COMMAND = 1;
  reg clk = 0, commit = 1, cmd_valid = 0;
  wire ready, shown, cmd_ready, blank, gsclk, dclk, xlatch, tsena, xdwn2tst, ledchk;
  wire [ROWS-1:0] row;
  wire row_on = ROW_BINARY ? row[ROWS-1] : |row, row_address = row[0];
  tlc5911_ctrl #({settings}) dut (
      .clk(clk), .rst(1'b0), .ready(ready), .wr_en(1'b0), .commit(commit), .shown(shown), .cmd_valid(cmd_valid),
      .cmd(COMMAND[2:0]), .cmd_ready(cmd_ready), .status_chip(10'd0), .blank(blank), .gsclk(gsclk), .dclk(dclk),
      .xlatch(xlatch), .tsena(tsena), .xdwn2tst(xdwn2tst), .ledchk(ledchk), .row(row), .dout(10'd0), .xdown1(1'b1),
      .xdown2(xdwn2tst));
  always #1 clk = !clk;
  always @(posedge clk) if (ready) commit <= 0;
  {watchers}
  initial begin
    if (MAG) force dut.locked = 1;
    repeat (CYCLES) @(negedge blank);
    @(negedge clk) cmd_valid = 1;
    @(negedge clk) cmd_valid = 0;
    wait (cmd_ready || ledchk);
    repeat (2) @(posedge blank);
    #2 $finish;
  end
  initial #2000000 $finish;
endmodule
"""


class Run:
    def __init__(self, icarus, parameters, command=1, cycles=2):
        self.given = {**DEFAULTS, "PWM_BITS": 6, **parameters}
        board = BOARD.format(
            parameters=" ".join(f"parameter {k} = {v};" for k, v in {**self.given, "CYCLES": cycles}.items()),
            settings=", ".join(f".{name}({name})" for name in self.given),
            watchers="\n".join(
                f'always @({pin}) if ($time) $display("{pin} %b %0d", {pin}, $time / 2);' for pin in PINS
            ),
        )
        self._changes = [line.split() for line in icarus.printed("tlc5911_ctrl", board, COMMAND=command).splitlines()]

    def edges(self, pin, levels="01"):
        return np.array([int(clock) for name, level, clock in self._changes if name == pin and level in levels])

    def spans(self, pin, level):
        """How long the pin stayed at this level, each time."""
        return gaps(self.edges(pin, str(level)), self.edges(pin, str(1 - level)))

    def clocks(self, ns):
        return -(-ns * self.given["CLK_HZ"] // 10**9)

    def padded(self, ns):
        return self.clocks(ns + self.given["MARGIN_NS"])

    def period(self, cap):
        return -(-self.given["CLK_HZ"] // cap)


def gaps(starts, ends):
    """From each start to the next end."""
    return [int(ends[ends >= start][0] - start) for start in starts if (ends >= start).any()]


# At 200 MHz these margins put each interval on the edge of a clock, and just past it. Then come the edges of the caps.
SETTINGS = [{"CLK_HZ": 200 * MHZ, "MARGIN_NS": margin} for margin in (0, 1, 30, 31)]
SETTINGS += [{"CLK_HZ": hz + more} for hz in (60 * MHZ, 80 * MHZ) for more in (0, 1)]
SETTINGS += [{"CLK_HZ": 10 * MHZ, "PWM_BITS": 10}, {"CLK_HZ": 21 * MHZ, "DCLK_MAX_HZ": MHZ, "GSCLK_MAX_HZ": MHZ}]
SETTINGS += [{"CLK_HZ": 200 * MHZ, "SOUT_DELAY_NS": ns, "MARGIN_NS": 10} for ns in (40, 41)]


@pytest.mark.parametrize("parameters", SETTINGS, ids=str)
def test_each_interval_is_its_documented_time_rounded_up(icarus, parameters):
    run = Run(icarus, parameters)
    period = max(run.period(run.given["GSCLK_MAX_HZ"]), 2 * run.padded(40))
    rest = period - period // 2
    lit, dark = run.edges("blank", "0"), run.edges("blank", "1")
    assert set(run.spans("gsclk", 1)) == {period // 2}
    assert min(run.spans("gsclk", 0)) == rest
    assert set(gaps(lit, run.edges("gsclk", "1"))) == {rest}

    picture = rest + ((1 << run.given["PWM_BITS"]) + 1) * period
    probe = rest + (-(-(run.padded(745 + 1500) + 2) // period) + 2) * period
    assert set(run.spans("blank", 0)) == {picture, probe}
    assert run.spans("blank", 1)[0] == run.padded(745)
    assert min(gaps(dark, run.edges("xlatch", "1"))) >= run.padded(745)

    # Only the second pattern of the chain check is read back. It follows a frame, its brightness and the first pattern.
    half = max(run.padded(30), run.period(2 * run.given["DCLK_MAX_HZ"]))
    half_read = max(half, -(-run.padded(50 + run.given["SOUT_DELAY_NS"]) // 2))
    assert run.spans("dclk", 1)[: 17 + 16 * 3] == [half] * (17 + 16) + [half_read] * 16 + [half] * 16
    assert min(run.spans("xlatch", 1)) == half


@pytest.mark.parametrize("hz", [10 * MHZ, 200 * MHZ, 200 * MHZ - 1])
@pytest.mark.parametrize(("command", "low"), [(3, "tsena"), (4, "xdwn2tst"), (5, None), (7, None)])
def test_a_command_pulses_its_own_pin_for_3_us_and_waits_as_long_again(icarus, hz, command, low):
    run = Run(icarus, {"CLK_HZ": hz}, command, cycles=1)
    wait = run.clocks(3000) + 2
    assert {pin: run.spans(pin, 0) for pin in ("tsena", "xdwn2tst")} == {
        pin: [wait] * (pin == low) for pin in ("tsena", "xdwn2tst")
    }
    assert run.spans("cmd_ready", 0) == [2 * wait]


@pytest.mark.parametrize("margin", [0, 1])
@pytest.mark.parametrize("binary", [0, 1])
def test_a_row_outlasts_the_light_and_the_next_waits_for_the_dead_time(icarus, binary, margin):
    run = Run(icarus, {"CLK_HZ": 200 * MHZ, "ROWS": 2, "ROW_BINARY": binary, "MARGIN_NS": margin}, 0, cycles=1)
    assert gaps(run.edges("blank", "1"), run.edges("row_on", "0"))[0] == run.padded(745)
    assert run.spans("row_on", 0)[0] == run.padded(1000) + binary * run.padded(50)
    if binary:
        assert gaps(run.edges("row_address"), run.edges("row_on", "1"))[0] == run.padded(50)


@pytest.mark.parametrize("parameters", [{"CLK_HZ": 200 * MHZ, "MARGIN_NS": ns} for ns in (0, 1)], ids=str)
def test_the_reference_has_its_shortest_pulse(icarus, parameters):
    run = Run(icarus, {**parameters, "MAG": 1}, 0, cycles=4)
    assert set(run.spans("gsclk", 0)) == {run.padded(40)}


@pytest.mark.parametrize("hz", [16 * MHZ, 16 * MHZ + 1, 48 * MHZ])
def test_blank_keeps_clear_of_the_reference_and_a_cycle_has_room_for_jitter(icarus, hz):
    run = Run(icarus, {"CLK_HZ": hz, "MAG": 1, "PWM_BITS": 7, "MARGIN_NS": 120}, cycles=120)
    period = run.period(16 * MHZ)
    assert {b - a for a, b in pairwise(run.edges("gsclk", "1"))} == {262 * period}
    assert min(run.spans("blank", 0)[:100]) == (128 + 2 + 2 + 1) * period
    for pin in ("blank", "xlatch"):
        assert min(abs(run.edges(pin)[:, None] - run.edges("gsclk")).ravel()) >= run.padded(10)


def test_the_lowest_cap_keeps_the_pll_above_3_mhz(icarus):
    run = Run(icarus, {"CLK_HZ": 10 * MHZ, "MAG": 1, "PLLCLK_MAX_HZ": 3_333_333}, 0, cycles=8)
    assert {b - a for a, b in pairwise(run.edges("gsclk", "1"))} == {262 * 3}
