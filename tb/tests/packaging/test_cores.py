import re
import shutil
from importlib.util import find_spec

import pytest

from ci import bitstream
from ci.cores import stale_cores
from ci.signoff.packaging import check_bitstream, check_core
from ci.signoff.yosys import pinned
from tlcbench.sources import HDL


@pytest.fixture
def hdl(tmp_path):
    return shutil.copytree(HDL, tmp_path / "my hdl")


def test_the_cores_list_every_source_once():
    cores = HDL.rglob("*.core")
    listed = [core.with_name(name) for core in cores for name in re.findall(r"- (\S+\.v)\n", core.read_text())]
    sources = [path for path in HDL.rglob("*.v") if path.relative_to(HDL).parts[0] not in ("examples", "formal")]
    assert sorted(listed) == sorted(sources) != [], "run `make generate`"
    assert not stale_cores(), "run `make generate`"


def test_a_new_source_makes_its_core_stale(hdl):
    (hdl / "tlc5942" / "tlc5942_extra.v").touch()
    assert hdl / "tlc5942" / "tlc5942.core" in stale_cores(hdl)


@pytest.mark.skipif(not (find_spec("fusesoc") and shutil.which("verilator")), reason="needs FuseSoC and Verilator")
def test_fusesoc_passes_a_clean_core_and_fails_one_with_a_warning(tmp_path, hdl):
    assert check_core("tlc5920", "lint", tmp_path / "run", hdl).passed
    top = hdl / "tlc5920" / "tlc5920_ctrl.v"
    top.write_text(top.read_text().replace("endmodule", "wire forgotten;\nendmodule"))
    check = check_core("tlc5920", "lint", tmp_path / "run", hdl)
    assert not check.passed
    assert "forgotten" in (tmp_path / "run" / "fusesoc.log").read_text()


@pytest.mark.skipif(not pinned("nextpnr-ice40"), reason="`make bitstream` installs the iCE40 tools")
def test_a_design_too_slow_for_its_clock_fails_and_leaves_no_bitstream(tmp_path, hdl):
    example = hdl / bitstream.EXAMPLE / bitstream.TOP
    counter = "(input clk, output red_n); reg [7:0] n; always @(posedge clk) n <= n + 1; assign red_n = n[7];"
    example.with_suffix(".v").write_text(f"module {bitstream.TOP} {counter} endmodule")
    example.with_suffix(".pcf").write_text("set_frequency clk 900\nset_io clk 35\nset_io red_n 11\n")
    (tmp_path / "out").mkdir()
    (old := tmp_path / "out" / f"{bitstream.TOP}.bin").write_text("from an earlier run")
    check = check_bitstream(tmp_path / "out", hdl)
    assert not check.passed
    assert "FAIL at 900" in check.measured
    assert not old.exists()
