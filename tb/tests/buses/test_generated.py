"""The files that `make generate` writes are current, and usable."""

import shutil
import subprocess

import pytest

from tlcbench.controllers.headers import Header
from tlcbench.controllers.registers import register_map
from tlcbench.sources import HDL

pytest.importorskip("systemrdl", reason="systemrdl-compiler is not installed")
from ci.buses import ROOT, generated_files, stale_files

PAGE = (ROOT / "docs" / "buses.md").read_text(encoding="utf-8")


def test_generated_files_are_current():
    assert not list(stale_files()), "run `make generate`"
    assert set((HDL / "bus" / "tops").glob("*.v")) <= generated_files().keys()


@pytest.mark.parametrize(
    ("file", "old", "new", "stale"),
    [
        ("bus/tlc_regs.rdl", "@ 0x24", "@ 0x28", {"tlc_regs.h", "tlc_regs.json", "buses.md"}),
        ("tlc5942/tlc5942_ctrl.v", "= 60000000", "= 50000000", {"tlc5942_axil.v", "tlc5942_wb.v", "tlc5942_vivado.v"}),
    ],
)
def test_a_changed_source_makes_them_stale(tmp_path, file, old, new, stale):
    shutil.copytree(HDL, tmp_path / "hdl")
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs" / "buses.md").write_text(PAGE, encoding="utf-8")
    source = tmp_path / "hdl" / file
    source.write_text(source.read_text().replace(old, new))
    assert {path.name for path in stale_files(tmp_path)} == stale


def test_a_port_that_cannot_be_read_is_an_error(tmp_path):
    (tmp_path / "odd.v").write_text("module odd (\n    input wire a, output wire b\n);\n")
    with pytest.raises(ValueError, match="one a line"):
        Header.read(tmp_path / "odd.v")


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_c_header_has_the_map(tmp_path):
    facts = ["TLC_COMMAND_KEY_EEPROM == 0xEE22"]
    for name, register in register_map().items():
        facts.append(f"TLC_{name}{'(1 + 2) - 12' if register.index else ''} == {register.offset}")
        for label, field in register.fields.items():
            facts.append(f"TLC_PUT(TLC_{name}_{label}, 0xFFFFFFFFu) == {field.mask}u")
            facts.append(f"TLC_GET(TLC_{name}_{label}, 0xFFFFFFFFu) == {(1 << field.width) - 1}u")
    source = tmp_path / "example.c"
    source.write_text('#include "tlc_regs.h"\n' + "".join(f'_Static_assert({fact}, "");\n' for fact in facts))
    flags = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-fsyntax-only"]
    subprocess.run(["cc", *flags, "-I", HDL / "bus", source], check=True)
