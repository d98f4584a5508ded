"""Boards for the `icarus` fixture that watch a controller's pins clock by clock, with no chip model."""

from collections import defaultdict

MHZ = 1_000_000
# At 200 MHz these margins put every interval on the edge of a clock once. Then come rates on the edge of each cap.
EDGES = [{"CLK_HZ": 200 * MHZ, "MARGIN_NS": margin} for margin in (*range(8), 250)]
EDGES += [{"CLK_HZ": hz + more} for hz in (10 * MHZ, 60 * MHZ) for more in (0, 1)]


def _instance(top, parameters, name, connections):
    settings = ", ".join(f".{key}({value})" for key, value in parameters.items())
    return f"{top} #({settings}) {name} ({connections});"


def moves(icarus, top, parameters, counts, most_clocks=1_000_000):
    """The clocks on which each pin first moves, so many times. The host commits as often as it can."""
    lines = [
        "module board;",
        "reg clk = 0, rst = 1;",
        "always #1 clk = !clk;",
        "always @(posedge clk) rst <= 0;",
        _instance(top, parameters, "dut", ".clk(clk), .rst(rst), .wr_en(1'b0), .commit(1'b1), .cmd_valid(1'b0)"),
        f"integer watching = {len(counts)};",
        f"initial #{2 * most_clocks} $finish;",
        "initial wait (watching == 0) $finish;",
    ]
    for pin, count in counts.items():
        shows = f'@(dut.{pin}) $display("{pin} %0d", $time / 2);'
        lines.append(f"initial begin #2 repeat ({count}) {shows} watching = watching - 1; end")
    seen = defaultdict(list)
    for pin, clock in map(str.split, icarus.printed(top, "\n".join([*lines, "endmodule"])).splitlines()):
        seen[pin].append(int(clock))
    assert {pin: len(clocks) for pin, clocks in seen.items()} == counts
    return seen


def differences_without_a_reset(icarus, top, parameters, pins, readback, clocks):
    """When a controller that is never reset differs from one that was, in a frame and a status command."""
    host = ".wr_en(1'b0), .commit(commit), .cmd_valid(cmd_valid), .cmd(3'd1), .status_chip(10'd0), "
    host += ", ".join(f".{pin}(1'b0)" for pin in readback)
    outputs = [*pins, "ready", "shown", "fault_open", "fault_hot", "fault_chain", "status_broken"]
    lines = [
        "module board;",
        "reg clk = 0, rst = 1, commit = 0, cmd_valid = 0;",
        "always #1 clk = !clk;",
        "always @(negedge clk) if ($time) rst <= 0;",
        _instance(top, parameters, "reset", f".clk(clk), .rst(rst), {host}"),
        _instance(top, parameters, "never", f".clk(clk && !rst), .rst(1'b0), {host}"),
        *(f'always @(negedge clk) if ((reset.{x} == never.{x}) !== 1) $display("{x} %0d", $time);' for x in outputs),
        # It follows `rst` at once, which only one of the two is given.
        'always @(negedge clk) if (reset.cmd_ready !== (never.cmd_ready && !rst)) $display("cmd_ready %0d", $time);',
        "initial begin",
        f"  #{clocks // 4 * 2} commit = 1; #2 commit = 0;",
        f"  #{clocks // 4 * 2} cmd_valid = 1; #2 cmd_valid = 0;",
        f'  #{clocks} if (!never.cmd_ready) $display("the command did not finish");',
        "  $finish;",
        "end",
    ]
    return icarus.printed(top, "\n".join([*lines, "endmodule"])).splitlines()[:5]
