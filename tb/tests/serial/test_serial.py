"""tlc_spi and tlc_tpm2 beside a controller, with a host on one side and the chips' model on the other."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from tlcbench.controllers import CONTROLLERS, controller_class
from tlcbench.controllers.headers import Header
from tlcbench.sim.runners.simulators import SIMULATORS, run_cocotb
from tlcbench.sources import HDL, top_files

CLK_HZ = 12_000_000
LINE_RATE = {"spi": CLK_HZ // 4, "tpm2": CLK_HZ // 8}


def instance(header, parameters, name, wires):
    settings = ", ".join(f".{key}({value})" for key, value in parameters.items())
    connections = ", ".join(f".{port.name}({wires.get(port.name, port.name)})" for port in header.ports)
    return f"{header.name} #({settings}) {name} ({connections});"


def board(front, settings, controller, hdl):
    """Every port of the two modules is a signal of the board. The inputs that nobody drives are low."""
    inlet = Header.read(hdl / "serial" / f"tlc_{front}.v")
    leds = Header.read(hdl / controller.folder / f"{controller.folder}_ctrl.v")
    ports = [*leds.ports, *inlet.ports]
    driven = {port.name for port in ports if port.direction == "output"}
    widths = {port.name: port.width_with({**controller.parameters, **settings}) for port in ports}
    lines = [
        f"wire [{width - 1}:0] {name};" if name in driven else f"reg [{width - 1}:0] {name} = {int(name == 'rst')};"
        for name, width in {**widths, "controller_rst": 1}.items()
    ]
    lines.append(f"always #{controller.clock_ps // 2} clk = !clk;")
    lines.append(instance(inlet, settings, "inlet", {}))
    lines.append(instance(leds, controller.overrides, "leds", {"rst": "rst || controller_rst"}))
    return "\n".join(["`timescale 1ps / 1ps", "module board;", *lines, "endmodule", ""])


@pytest.fixture
def play(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)

    def run(front, chip="tlc5940", leds=None, *, pace=1.0, frames=5, drops=None, faults=False, hdl=HDL, **settings):
        controller = controller_class(chip)(chip, {"CLK_HZ": CLK_HZ, **(leds or {})})
        fixed = {"WORDS": controller.channels, "BYTES": 1, "BITS": controller.bits, "DATA_BITS": controller.data_bits}
        fixed |= {"MODE": 0} if front == "spi" else {"CLK_HZ": CLK_HZ, "BAUD": LINE_RATE[front], "PAUSE_US": 100}
        settings = fixed | settings
        (top := tmp_path / "board.v").write_text(board(front, settings, controller, hdl))
        sources = [top, *top_files(f"{controller.folder}_ctrl", hdl), *(hdl / "serial").glob("*.v")]
        case = {"chip": chip, "chain": controller.chain, "front": settings, "frames": frames, "drops": drops}
        case |= {"rate": pace * settings.get("BAUD", LINE_RATE[front]), "faults": faults}
        command = SIMULATORS["icarus"].build(sources, tmp_path, top="board")
        return run_cocotb(command, tmp_path, "serial_case", {"SERIAL_SETTINGS": json.dumps(case)}, 600, top="board")

    return run


FAST_DISPLAY = {"PWM_BITS": 8}


@pytest.mark.parametrize("front", LINE_RATE)
@pytest.mark.parametrize(("pace", "hard_reset"), [(0.98, 0), (1.02, 1)])
def test_with_a_clock_2_percent_off_good_frames_are_shown_and_bad_ones_are_counted(play, front, pace, hard_reset):
    assert play(front, leds=FAST_DISPLAY, pace=pace, drops=False, faults=True, BYTES=2, HARD_RESET=hard_reset) is None


@pytest.mark.parametrize("front", LINE_RATE)
def test_a_slow_display_drops_whole_frames_and_ends_on_the_last(play, front):
    assert play(front, frames=12, drops=True) is None


@pytest.mark.parametrize("mode", [1, 2, 3])
def test_each_spi_mode(play, mode):
    assert play("spi", leds=FAST_DISPLAY, frames=3, pace=1.02, MODE=mode) is None


@pytest.mark.parametrize("baud", [921_600, pytest.param(1_400_000, marks=pytest.mark.signoff)])
def test_a_bit_need_not_be_whole_clocks(play, baud):
    assert play("tpm2", leds=FAST_DISPLAY, frames=3, pace=1.02, BAUD=baud) is None


@pytest.mark.signoff
@pytest.mark.parametrize("chip", [chip for chip in CONTROLLERS if chip != "tlc5940"])
@pytest.mark.parametrize(("front", "size"), [("spi", 2), ("tpm2", 1)])
def test_beside_every_other_controller(play, chip, front, size):
    assert play(front, chip, {"CHIPS": 2, "ROWS": 1}, frames=3, BYTES=size) is None


@pytest.mark.signoff
def test_a_packet_of_over_255_bytes(play):
    assert play("tpm2", leds={"CHIPS": 9}, frames=3, BYTES=2) is None


EVERYTHING = {"leds": {"PWM_BITS": 10}, "pace": 1.02, "frames": 8, "faults": True}


@pytest.mark.signoff
@pytest.mark.parametrize("front", LINE_RATE)
def test_bad_frames_do_not_harm_one_that_waits_for_a_slow_display(play, front):
    assert play(front, **EVERYTHING) is None


@pytest.mark.signoff
@pytest.mark.parametrize(
    ("front", "file", "old", "new"),
    [
        ("spi", "tlc_byte_frames.v", "if (accepted) bank <= !bank;", "if (ends) bank <= !bank; if (accepted);"),
        ("spi", "tlc_byte_frames.v", " && !too_long", ""),
        ("spi", "tlc_byte_frames.v", "fetches ? read_index + 1'b1 : 0", "commit ? 0 : read_index + fetches"),
        ("spi", "tlc_byte_frames.v", "accepted && waiting && !committed", "1'b0"),
        ("spi", "tlc_spi.v", "bits != 0", "1'b0"),
        ("spi", "tlc_spi.v", "listening && !cs_n", "!cs_n"),
        ("tpm2", "tlc_tpm2.v", "data == END_BYTE", "1'b1"),
        ("tpm2", "tlc_tpm2.v", "broken || paused", "broken"),
        ("tpm2", "tlc_uart_rx.v", "left == 1 && !line;", "1'b0;"),
        ("tpm2", "tlc_uart_rx.v", "(PHASE_BITS - 1)) + STEP", "(PHASE_BITS - 1)) - 2 * STEP"),
    ],
)
def test_a_planted_bug_is_caught(play, tmp_path, front, file, old, new):
    hdl = shutil.copytree(HDL, tmp_path / "hdl")
    text = (hdl / "serial" / file).read_text()
    assert text.count(old) == 1
    (hdl / "serial" / file).write_text(text.replace(old, new))
    failure = play(front, hdl=hdl, **EVERYTHING)
    assert failure and failure[0] == "AssertionError"


@pytest.mark.parametrize(
    ("top", "settings", "complaint"),
    [
        ("tlc_spi", "MODE=4", "MODE_must_be"),
        ("tlc_spi", "WORDS=0", "WORDS_must_be"),
        ("tlc_spi", "BYTES=3", "BYTES_must_be"),
        ("tlc_spi", "BITS=16", "BITS_must_be_1_to_DATA_BITS"),
        ("tlc_tpm2", "BAUD=7500001", "BAUD_must_be"),
        ("tlc_tpm2", "WORDS=32768 BYTES=2", "WORDS_times_BYTES"),
        ("tlc_tpm2", "PAUSE_US=0", "PAUSE_US_must_be"),
    ],
)
def test_an_impossible_parameter_is_named(top, settings, complaint):
    sources = [*(HDL / "common").glob("*.v"), *(HDL / "serial").glob("*.v")]
    command = ["iverilog", "-tnull", "-s", top, *(f"-P{top}.{each}" for each in settings.split()), *sources]
    assert complaint in subprocess.run(command, capture_output=True, text=True).stderr
