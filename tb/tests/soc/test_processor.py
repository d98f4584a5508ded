"""PicoRV32 runs exercise.c over each bus, through to the model's light and back."""

import json
from itertools import groupby
from pathlib import Path

import pytest

from tlcbench.controllers.host_port import Select
from tlcbench.controllers.registers import register_map
from tlcbench.integrations.peripheral import Peripheral
from tlcbench.sim.runners.simulators import SIMULATORS, run_cocotb

HERE = Path(__file__).parent
CLOCK_HZ = 10_000_000
PROCESSORS = {
    "wb": """pico_wb processor (
        clk, rst, irq, wb_cyc_i, wb_stb_i, wb_we_i, addr, wb_dat_i, wb_sel_i, wb_dat_o, wb_ack_o);
        assign wb_adr_i = addr[18:2];""",
    "axil": """pico_axil processor (
        clk, rst, irq, s_axil_awvalid, s_axil_wvalid, s_axil_bready, s_axil_arvalid, s_axil_rready, s_axil_awready,
        s_axil_wready, s_axil_bvalid, s_axil_arready, s_axil_rvalid, addr, s_axil_wdata, s_axil_wstrb, s_axil_rdata);
        assign {s_axil_awaddr, s_axil_araddr} = {2{addr[18:0]}};""",
}
# Slower than the processor, which therefore has to wait for it.
TWO_LANES = {"LANES": 2, "PWM_BITS": 11}
RELEASED = {"BUS_WAIT": 0, "READ_BACK": 0}


def board_text(core, bus):
    pins = [*core.bus_pins, *core.chip_pins]
    driven = {pin.name for pin in core.chip_pins if not pin.is_output}
    declared = "\n".join(f"{'reg' if p.name in driven else 'wire'} [{p.width - 1}:0] {p.name};" for p in pins)
    settings = ", ".join(f".{name}({value})" for name, value in core.parameters.items())
    ports = ", ".join(f".{name}({name})" for name in ["clk", "rst", "irq", *(pin.name for pin in pins)])
    return f"""`timescale 1ns / 1ps
        module board;
        reg clk = 0, rst = 1, reporting = 0;
        reg [31:0] report;
        wire [31:0] addr;
        wire irq;
        {declared}
        always #50 clk = !clk;
        initial #400 rst = 0;
        {PROCESSORS[bus]}
        {core.module} #({settings}) leds ({ports});
        wire reports = processor.memory.write != 0 && addr == 'h01000800;
        always @(posedge clk) if (!rst && (reports || reporting)) {{report, reporting}} <= {{
            reports ? processor.memory.wdata : report, reports}};
        integer retries = 0;
        always @(posedge clk) if (!rst && leds.regs.retry) retries <= retries + 1;
        endmodule"""


class Exercise:
    def __init__(self, folder, firmware, chip, bus, parameters, unpolled):
        import pythondata_cpu_picorv32

        core = Peripheral(chip, bus, CLOCK_HZ, parameters)
        self.controller = controller = core.controller
        self.open_led = controller.channels - 3 if controller.senses_leds else None
        firmware.build(folder, HERE / "exercise.c", ["UNPOLLED"] * unpolled)
        (folder / "board.v").write_text(board_text(core, bus))
        processor = [*firmware.HERE.glob("pico_[wam]*.v"), pythondata_cpu_picorv32.data_file("picorv32.v")]
        command = SIMULATORS["icarus"].build([folder / "board.v", *core.sources, *processor], folder, top="board")
        model = {"chain": controller.chain, "lanes": controller.lanes, "rows": controller.rows}
        asked = {"chip": chip, "model": model, "open": self.open_led}
        asked["corrects"] = Select.DOT_CORRECTION in controller.planes
        assert run_cocotb(command, folder, "exercise_case", {"EXERCISE": json.dumps(asked)}, 900, top="board") is None
        self.seen = json.loads((folder / "seen.json").read_text())

    def drawn(self):
        plane = self.controller.planes[Select.GRAYSCALE]
        return [[37 * frame + (2 * frame + 61) * dot & plane.top for dot in range(plane.size)] for frame in range(6)]

    def shown(self):
        """Every picture before the full one, under which the LEDs are tested."""
        scans, top = [], self.controller.planes[Select.GRAYSCALE].top
        for row, steps in self.seen["cycles"]:
            if min(steps) == top:
                break
            if row == 0:
                scans.append([])
            scans[-1] += steps
        return [picture for picture, _ in groupby(scans)]


@pytest.fixture
def exercise(tmp_path, monkeypatch, need, firmware):
    need("iverilog", "riscv-gcc", "picorv32")
    monkeypatch.syspath_prepend(HERE)
    return lambda *arguments, unpolled: Exercise(tmp_path, firmware, *arguments, unpolled)


@pytest.mark.signoff
@pytest.mark.parametrize(
    ("chip", "bus", "parameters", "unpolled"),
    [
        pytest.param("tlc5940", "wb", {**TWO_LANES, "HARD_RESET": 1}, True, id="unpolled-wb"),
        pytest.param("tlc5940", "axil", TWO_LANES, True, id="unpolled-axil"),
        pytest.param("tlc5940", "wb", {"ROWS": 2, "PWM_BITS": 9, "TEST_ANY_ROW": 1, **RELEASED}, False, id="matrix"),
        pytest.param("tlc5942", "axil", {"CHIPS": 2, "PWM_BITS": 9, **RELEASED}, False, id="tlc5942"),
        pytest.param("tlc5911", "wb", {"PWM_BITS": 9}, False, id="tlc5911"),
        pytest.param("tlc5920", "axil", {"ROWS": 2, "SCAN_HZ": 2000}, True, id="tlc5920"),
    ],
)
def test_every_frame_is_shown_whole_and_the_open_led_is_found(exercise, chip, bus, parameters, unpolled):
    run = exercise(chip, bus, parameters, unpolled=unpolled)
    assert run.shown() == run.drawn()
    # Unpolled firmware that the bus never had to hold would show nothing.
    retries = run.seen["retries"]
    assert retries > 1000 if unpolled else retries == 0, retries

    controller, plane = run.controller, run.controller.planes[Select.GRAYSCALE]
    probed = [0, 1, int(chip.removeprefix("tlc"), 16), plane.size]
    read_back = plane.top if controller.parameters["READ_BACK"] else 0xFFFF_FFFF
    chips, faults = [0] * controller.chips, 0
    if run.open_led is not None:
        chips[-1], faults = 1 << run.open_led % 16, register_map()["STATUS"].fields["OPEN"].mask
    assert run.seen["reports"] == [*probed, read_back, *chips, 1, *chips, faults, 0, 0xE0D]
    if correction := controller.planes.get(Select.DOT_CORRECTION):
        assert run.seen["correction"] == [*[correction.top] * (correction.size - 1), 21]


@pytest.mark.signoff
def test_without_bus_wait_the_same_firmware_loses_frames_and_is_told(exercise):
    run = exercise("tlc5940", "wb", {**TWO_LANES, "BUS_WAIT": 0}, unpolled=True)
    assert run.shown() != run.drawn()
    assert run.seen["reports"][-2] == register_map()["IRQ_STATUS"].fields["REFUSED"].mask


def test_the_firmware_builds_without_a_warning(tmp_path, need, firmware):
    need("riscv-gcc")
    assert firmware.build(tmp_path) != firmware.build(tmp_path, HERE / "exercise.c")
