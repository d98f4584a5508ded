import re
from pathlib import Path

from ci import bitstream
from tlcbench.sim.runners.simulators import SIMULATORS, run_cocotb
from tlcbench.sources import HDL

HERE = Path(__file__).parent


def test_the_example_plays_its_animation_and_its_uart_on_the_model(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(HERE)
    command = SIMULATORS["icarus"].build([HERE / "comet_board.v", *bitstream.sources()], tmp_path, top="comet_board")
    assert run_cocotb(command, tmp_path, "comet_case", {}, 300, top="comet_board") is None


def test_the_wiring_table_agrees_with_the_constraints():
    constraints = (HDL / bitstream.EXAMPLE / f"{bitstream.TOP}.pcf").read_text()
    table = re.findall(
        r"^\| (\d+) \| (\d+) \| ([A-Z]+) \|", (HDL.parent / "docs" / "fpga.md").read_text(), re.MULTILINE
    )
    assert len(table) == 8
    assert [(name.lower(), fpga, pmod) for pmod, fpga, name in table] == re.findall(
        r"(\w+) (\d+)  # pin (\d+)", constraints
    )
