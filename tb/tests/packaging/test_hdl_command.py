import subprocess

from tlcbench.cli.main import main
from tlcbench.sources import HDL


def test_a_copy_is_complete_and_can_be_repeated(tmp_path, capsys):
    command = ["hdl", "TLC5911", "--bus", "wb", "--copy", str(folder := tmp_path / "my design" / "leds")]
    assert main(command) == 0
    subprocess.run(["iverilog", "-tnull", "-s", "tlc5911_wb", *folder.glob("*.v")], check=True)
    assert (folder / "tlc_regs.h").read_bytes() == (HDL / "bus" / "tlc_regs.h").read_bytes()
    assert main(command) == 0
    assert ": 0 copied" in capsys.readouterr().out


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
