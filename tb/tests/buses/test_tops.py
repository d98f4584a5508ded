"""The ready-made tops, with no Python between the bus and the pins."""

import re
import shutil
import subprocess

import pytest

from tlcbench.sources import HDL, verilog_files

SOURCES = [*verilog_files("tlc5940", "bus"), *(HDL / "bus" / "tops").glob("tlc5940_*.v")]


def icarus(tmp_path, text):
    (tmp_path / "bench.v").write_text(f"module bench;\n{text}\nendmodule\n")
    command = ["iverilog", "-g2005", "-s", "bench", "bench.v", *SOURCES]
    built = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    if built.returncode:
        return built.stderr + built.stdout
    return subprocess.run(["vvp", "-n", "a.out"], cwd=tmp_path, capture_output=True, text=True, timeout=60).stdout


CLOCK = "reg clk = 0, rst = 1; always #1 clk = !clk; initial #4 rst = 0;"


def test_the_example_of_the_docs_reads_its_identity(tmp_path):
    page = (HDL.parent / "docs" / "buses.md").read_text(encoding="utf-8")
    text = f"""{CLOCK}
        wire cyc = !rst, stb = !rst, we = 0, sout = 0, xerr = 1;
        wire [31:0] adr = 0, wdata = 0;
        wire [31:0] rdata;
        wire [3:0] sel = 15;
        {re.search("```verilog(.*?)```", page, re.DOTALL)[1]}
        always @(posedge clk) if (ack) $display("%h %b", rdata, irq);
        initial #20 $finish;"""
    assert icarus(tmp_path, text).split()[:2] == ["7c015940", "0"]


@pytest.mark.parametrize(
    ("bus", "idle"),
    [("wb", ".wb_cyc_i(1'b0)"), ("axil", ", ".join(f".s_axil_{c}valid(1'b0)" for c in ("aw", "w", "ar")))],
)
def test_the_stream_lights_leds_without_a_processor(tmp_path, bus, idle):
    text = f"""{CLOCK}
        reg [3:0] beat = 0;
        always @(posedge clk) if (tready && !rst) beat <= beat + 1;
        tlc5940_{bus} #(.STREAM(1)) leds (.clk(clk), .rst(rst), {idle}, .blank(blank), .sout(1'b0), .xerr(1'b1),
            .s_axis_tdata(16'd9), .s_axis_tlast(&beat), .s_axis_tvalid(!rst), .s_axis_tready(tready));
        initial #4000 begin $display("blank %b", blank); $finish; end"""
    assert "blank 0" in icarus(tmp_path, text)


@pytest.mark.parametrize("name", ["STREAM", "BUS_ERRORS"])
def test_an_impossible_option_is_named(tmp_path, name):
    assert f"{name}_must_be_0_or_1" in icarus(tmp_path, f"tlc5940_axil #(.{name}(2)) leds ();")


@pytest.mark.skipif(not shutil.which("yosys"), reason="Yosys is not installed")
def test_options_that_are_off_leave_no_flip_flops_or_memory(tmp_path):
    def storage(option):
        script = f"chparam -set {option} tlc_regs; prep -flatten -top tlc_regs; simplemap t:$*dff*; opt -full; stat"
        sources = [HDL / "bus" / name for name in ("tlc_regs.v", "tlc_stream.v")]
        log = subprocess.run(["yosys", "-p", script, *sources], capture_output=True, text=True, check=True).stdout
        cells = log.rpartition("Number of cells")[2]
        return sum(map(int, re.findall(r"\$_\w*DFF\w* +(\d+)", cells))), "$mem" in cells

    flip_flops, memory = storage("STREAM 0")
    assert not memory
    # The key takes the upper half of the data and two strobes.
    assert storage("EEPROM 1") == (flip_flops + 18, False)
    assert storage("STREAM 1")[1]
