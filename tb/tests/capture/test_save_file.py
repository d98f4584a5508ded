"""The GTKWave save file beside a VCD replaces only one of ours."""

import sys

import pytest

# As the first release began its save files.
UNSTAMPED = (
    '[dumpfile] "out.vcd"\n[savefile] "out.gtkw"\n[timestart] 0\n[size] 1400 900\n*-25.6 77800000 -1 -1\n'
    "[signals_width] 250\n[sst_expanded] 0\n@800200\n-TLC5940 pins\n"
)
GTKWAVES = "[*]\n[*] GTKWave Analyzer v3.3.114 (w)1999-2023 BSI\n[*]\n"


@pytest.mark.parametrize(
    ("before", "kept"),
    [
        (lambda ours: ours, False),
        (lambda ours: ours.replace("\n", "\r\n"), False),
        (lambda _: UNSTAMPED, False),
        (lambda _: GTKWAVES + UNSTAMPED, True),
        (lambda _: '[dumpfile] "out.vcd"\ntb.sclk\n', True),
        (lambda ours: ours + "tb.mine\n", True),
        (lambda ours: ours.replace("SCLK", "Clock"), True),
    ],
)
def test_only_our_own_save_file_is_replaced(check, files, good, tmp_path, caplog, before, kept):
    command = files.vcd(good), "--vcd", tmp_path / "out.vcd"
    check(*command)
    ours = (tmp_path / "out.gtkw").read_text()
    path = files.write("out.gtkw", before(ours))
    assert check(*command).status == 0
    assert path.read_bytes().decode() == (before(ours) if kept else ours)
    assert ("out.gtkw is kept" in caplog.text) == kept


@pytest.mark.parametrize("name", ["a\n^>1 program\nb", 'a"b', "a\udcffb"])
@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such file names")
def test_a_name_that_a_save_file_cannot_hold_is_left_out(check, files, good, tmp_path, name):
    assert check(files.vcd(good), "--vcd", tmp_path / f"{name}.vcd").status == 0
    text = (tmp_path / f"{name}.gtkw").read_text()
    assert "SCLK" in text
    assert "program" not in text
    assert "[dumpfile]" not in text
