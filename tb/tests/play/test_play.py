import json
from pathlib import Path

import numpy as np
import pytest

from tlcbench.cli.main import main

EXAMPLE = Path(__file__).parents[3] / "docs" / "examples" / "frames.csv"


def save(tmp_path, frames):
    path = tmp_path / "my frames.csv"
    np.savetxt(path, frames, "%d", ",")
    return str(path)


def check(capsys, vcd, *options):
    capsys.readouterr()
    assert main(["check", str(vcd), "--json", *options]) == 0
    result = json.loads(capsys.readouterr().out)
    assert [f for f in result["findings"] if f["severity"] != "note"] == []
    return result


@pytest.mark.parametrize("mhz", ["12", "50", "60", "133"])
def test_the_example_plays_clean_and_its_waveform_holds_every_row(tmp_path, capsys, mhz):
    vcd = tmp_path / "out.vcd"
    assert main(["play", str(EXAMPLE), "--chip", "TLC5940", "--clock-mhz", mhz, "--vcd", str(vcd)]) == 0
    printed = capsys.readouterr().out
    assert "4 of 4 frames" in printed
    assert "warning" not in printed
    latches = check(capsys, vcd, "--chip", "tlc5940")["latches"]
    expected = np.loadtxt(EXAMPLE, int, delimiter=",", skiprows=1).tolist()
    # The first frame is also latched ahead of the dot correction.
    assert [latch["values"] for latch in latches if latch["register"] == "gs"] == [expected[0], *expected]


@pytest.mark.parametrize(
    ("chip", "bits", "lanes"), [("tlc5940-ep", 8, 2), ("tlc5942", 8, 2), ("tlc5942", 12, 1), ("tlc5911", 10, 1)]
)
def test_each_pwm_chip_gets_the_rows_in_order(tmp_path, capsys, chip, bits, lanes):
    frames = np.random.default_rng(1).integers(0, 1 << bits, (2, 32 * lanes))
    vcd = tmp_path / "out.vcd"
    options = ["--chip", chip, "--bits", str(bits), "--lanes", str(lanes), "--vcd", str(vcd)]
    assert main(["play", save(tmp_path, frames), *options]) == 0
    result = check(capsys, vcd, "--chip", chip)
    assert result["chain"] == 2
    latched = np.reshape([x["values"] for x in result["latches"] if x["register"] == "gs"], (-1, 32 * lanes)).tolist()
    assert list(dict.fromkeys(map(tuple, latched))) == list(map(tuple, frames.tolist()))


def test_a_tlc5920_row_is_eight_display_rows(tmp_path, capsys):
    frame = np.random.default_rng(2).integers(0, 2, (8, 16))
    vcd, page = tmp_path / "out.vcd", tmp_path / "out.html"
    options = ["--chip", "tlc5920", "--clock-mhz", "10", "--vcd", str(vcd), "--html", str(page)]
    assert main(["play", save(tmp_path, [frame.ravel()]), *options]) == 0
    assert [latch["values"] for latch in check(capsys, vcd, "--chip", "tlc5920")["latches"]][:8] == frame.tolist()
    assert "my frames.csv" in page.read_text()


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--chip", "tlc5940", "--chain", "2"], "line 1, column 17: the row has 16 values, but a chain of 2 takes 32"),
        (["--chip", "tlc5940", "--bits", "4"], "PWM_BITS must be 8 to 12"),
        (["--chip", "tlc5911", "--lanes", "2"], "drives one chain"),
        (["--chip", "tlc5920", "--rows", "1"], "line 1, column 1: '9' is not a whole number from 0 to 1"),
    ],
)
def test_an_impossible_request_gets_one_line_and_status_2(tmp_path, capsys, options, complaint):
    assert main(["play", save(tmp_path, [[9] * 16]), *options]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert complaint in line


def test_the_input_is_never_overwritten(tmp_path, capsys):
    path = save(tmp_path, [[9] * 16])
    before = Path(path).read_bytes()
    assert main(["play", path, "--chip", "tlc5940", "--vcd", path]) == 2
    assert "it is also the input" in capsys.readouterr().err
    assert Path(path).read_bytes() == before
