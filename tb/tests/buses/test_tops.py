"""The ready-made tops, with no Python between the bus and the pins."""

import json
import re
import shutil
import subprocess

import pytest

from tlcbench.controllers.headers import BUSES, Header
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
        wire tready, blank;
        reg [3:0] beat = 0;
        always @(posedge clk) if (tready && !rst) beat <= beat + 1;
        tlc5940_{bus} #(.STREAM(1)) leds (.clk(clk), .rst(rst), {idle}, .blank(blank), .sout(1'b0), .xerr(1'b1),
            .s_axis_tdata(16'd9), .s_axis_tlast(&beat), .s_axis_tvalid(!rst), .s_axis_tready(tready));
        initial #4000 begin $display("blank %b", blank); $finish; end"""
    assert "blank 0" in icarus(tmp_path, text)


RELEASED_ORDER = {
    "tlc5940": "LANES ROWS ROW_DEAD_NS ROW_ACTIVE_LOW MARGIN_NS GAMMA_X100 PWM_BITS SCLK_MAX_HZ GSCLK_MAX_HZ EEPROM "
    "DC_FROM_EEPROM",
    "tlc5942": "LANES ROWS ROW_DEAD_NS ROW_ACTIVE_LOW MARGIN_NS GAMMA_X100 PWM_BITS GSSCLK_MAX_HZ DCSCLK_MAX_HZ",
    "tlc5911": "ROWS ROW_DEAD_NS ROW_ACTIVE_LOW MARGIN_NS GAMMA_X100 PWM_BITS PORT_B DPOL GSPOL MAG DCLK_MAX_HZ "
    "GSCLK_MAX_HZ PLLCLK_MAX_HZ",
    "tlc5920": "LANES ROWS BITS SCAN_HZ SCLK_MAX_HZ MARGIN_NS GAMMA_X100",
}


@pytest.mark.parametrize("bus", BUSES)
@pytest.mark.parametrize("chip", RELEASED_ORDER)
def test_parameters_that_are_set_by_position_keep_their_places(chip, bus):
    released = ["CLK_HZ", "CHIPS", *RELEASED_ORDER[chip].split(), "STREAM", "BUS_ERRORS"]
    assert list(Header.read(HDL / "bus" / "tops" / f"{chip}_{bus}.v").parameters)[: len(released)] == released


@pytest.mark.signoff
@pytest.mark.skipif(not shutil.which("yosys"), reason="Yosys is not installed")
@pytest.mark.parametrize(("bus", "flow"), [("wb", "synth_sf2"), ("axil", "synth_gatemate")])
def test_with_hard_reset_a_top_with_every_option_suits_parts_without_initial_values(bus, flow):
    def synthesises(hard):
        options = f"-set STREAM 1 -set BUS_WAIT 1 -set READ_BACK 1 -set HARD_RESET {hard}"
        script = f"chparam {options} tlc5940_{bus}; {flow} -top tlc5940_{bus}"
        return subprocess.run(["yosys", "-q", "-p", script, *SOURCES], capture_output=True).returncode == 0

    assert (synthesises(1), synthesises(0)) == (True, False)


@pytest.mark.skipif(not shutil.which("yosys"), reason="Yosys is not installed")
def test_options_that_are_off_leave_no_flip_flops_or_memory(tmp_path):
    def storage(option):
        script = f"chparam -set {option} tlc_regs; prep -flatten -top tlc_regs; simplemap t:$*dff*; opt -full"
        sources = [*(HDL / "bus").glob("*.v"), HDL / "common" / "tlc_below.v", HDL / "common" / "tlc_timer.v"]
        subprocess.run(["yosys", "-q", "-p", f"{script}; write_json regs.json", *sources], cwd=tmp_path, check=True)
        cells = json.loads((tmp_path / "regs.json").read_text())["modules"]["tlc_regs"]["cells"].values()
        return sum("DFF" in cell["type"] for cell in cells), any("$mem" in cell["type"] for cell in cells)

    flip_flops, memory = storage("STREAM 0")
    assert not memory
    # The key takes the upper half of the data and two strobes.
    assert storage("EEPROM 1") == (flip_flops + 18, False)
    assert storage("STREAM 1")[1]
    assert storage("READ_BACK 1")[1]
    # A second of the default clock takes a timer of 26 bits, and its flag.
    assert storage("BUS_WAIT 1") == (flip_flops + 27, False)
