import re
import shutil
import subprocess
from itertools import product
from pathlib import Path

import pytest

from tlcbench.cli.main import main
from tlcbench.controllers import CONTROLLERS
from tlcbench.controllers.headers import front_ports
from tlcbench.sources import HDL


def test_a_copy_is_complete_and_can_be_repeated(tmp_path, capsys):
    command = ["hdl", "TLC5911", "--bus", "wb", "--copy", str(folder := tmp_path / "my design" / "leds")]
    assert main(command) == 0
    subprocess.run(["iverilog", "-tnull", "-s", "tlc5911_wb", *folder.glob("*.v")], check=True)
    for header in ("tlc.h", "tlc_regs.h"):
        assert (folder / header).read_bytes() == (HDL / "bus" / header).read_bytes()
    assert main(command) == 0
    assert ": 0 copied" in capsys.readouterr().out


@pytest.mark.parametrize("front", ["tlc_spi", "tlc_tpm2"])
def test_the_serial_inputs_come_beside_a_controller(tmp_path, front):
    assert main(["hdl", "tlc5942", "--serial", "--copy", str(tmp_path)]) == 0
    subprocess.run(["iverilog", "-tnull", "-s", "tlc5942_ctrl", "-s", front, *tmp_path.glob("*.v")], check=True)
    assert main(["hdl", "tlc5942", "--serial", "--bus", "wb"]) == 2


def test_a_file_that_differs_stops_the_whole_copy_unless_forced(tmp_path, capsys):
    (edited := tmp_path / "tlc_sync.v").write_text("// mine")
    command = ["hdl", "tlc5920", "--copy", str(tmp_path)]
    assert main(command) == 2
    assert "has a different tlc_sync.v" in capsys.readouterr().err
    assert (list(tmp_path.iterdir()), edited.read_text()) == ([edited], "// mine")
    assert main([*command, "--force"]) == 0
    assert edited.read_bytes() == (HDL / "common" / "tlc_sync.v").read_bytes()


def test_a_file_is_not_taken_for_the_folder(tmp_path, capsys):
    (file := tmp_path / "leds").write_text("mine")
    assert main(["hdl", "tlc5920", "--copy", str(file), "--force"]) == 2
    assert "not a folder" in capsys.readouterr().err


def test_the_vivado_top_is_for_axi_alone(capsys):
    assert main(["hdl", "tlc5940", "--bus", "wb", "--vivado"]) == 2
    assert "--vivado is for AXI4-Lite" in capsys.readouterr().err


@pytest.mark.parametrize("chip", CONTROLLERS)
@pytest.mark.parametrize(
    ("option", "clock", "reset", "polarity"),
    [("--bus=axil", "clk", "rst", "HIGH"), ("--vivado", "aclk", "aresetn", "LOW")],
)
def test_every_port_but_the_chips_is_in_a_vivado_interface(capsys, chip, option, clock, reset, polarity):
    assert main(["hdl", chip, option]) == 0
    text = Path(capsys.readouterr().out.splitlines()[-1]).read_text()
    marked = re.findall(r'INFO = "xilinx.com:(.*?):1.0 (.*?)" \*\)\n(?:.*PARAMETER = "(.*?)".*\n)?.* (\w+),', text)
    wanted = {clock: ("signal:clock", f"{clock} CLK"), reset: ("signal:reset", f"{reset} RST")}
    wanted["irq"] = "signal:interrupt", "irq INTERRUPT"
    for port in front_ports("axil")[:-1]:
        prefix, _, role = port.name.rpartition("_")
        wanted[port.name] = "interface:" + {"s_axil": "aximm", "s_axis": "axis"}[prefix], f"{prefix} {role.upper()}"
    assert {port: (kind, place) for kind, place, _, port in marked} == wanted
    properties = {port: given for _, _, given, port in marked}
    assert properties[clock] == f"ASSOCIATED_BUSIF s_axil:s_axis, ASSOCIATED_RESET {reset}"
    assert properties[reset] == f"POLARITY ACTIVE_{polarity}"


@pytest.mark.skipif(not shutil.which("ghdl"), reason="GHDL is not installed")
@pytest.mark.parametrize("standard", ["93", "08"])
def test_ghdl_analyses_the_package_of_every_top(tmp_path, capsys, standard):
    plain = [(chip, ["--serial"] if chip == CONTROLLERS[0] else []) for chip in CONTROLLERS]
    for chip, options in [*product(CONTROLLERS, [["--bus=wb"], ["--bus=axil"], ["--vivado"]]), *plain]:
        assert main(["hdl", chip, *options, "--vhdl"]) == 0
        (tmp_path / f"{chip}{''.join(options)}.vhd").write_text(capsys.readouterr().out)
    subprocess.run(["ghdl", "-a", f"--std={standard}", "-Werror", *tmp_path.glob("*.vhd")], cwd=tmp_path, check=True)
    package = " ".join((tmp_path / "tlc5911--bus=wb.vhd").read_text().split())
    assert "\\MAG\\ : integer := 0;" in package
    assert "wb_adr_i : in std_logic_vector(18 downto 2);" in package
    assert "row : out std_logic_vector(ROWS-1 downto 0);" in package
