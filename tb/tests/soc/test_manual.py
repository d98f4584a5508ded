"""Each way from install to light in docs/fpga.md is run as it is written, and the docs quote the examples truly."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tlcbench.integrations import INCLUDE_DIR

DOCS = Path(__file__).parents[3] / "docs"
EXAMPLES = DOCS / "examples" / "soc"
PAGE = (DOCS / "fpga.md").read_text("utf-8")
APT = {"gcc-riscv64-linux-gnu": "riscv-gcc"}


def blocks(language, text):
    return re.findall(f"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def section(title):
    return PAGE.partition(f"\n## {title}\n")[2].partition("\n## ")[0]


@pytest.mark.parametrize(
    ("title", "has_firmware"),
    [
        ("VHDL", False),
        pytest.param("Amaranth", False, marks=pytest.mark.signoff),
        *(pytest.param(title, True, marks=pytest.mark.signoff) for title in ("A processor", "LiteX", "Vivado")),
    ],
)
def test_a_sections_commands_light_the_model(tmp_path, need, title, has_firmware):
    (script,) = blocks("sh", section(title))
    folder = shutil.copytree(EXAMPLES, tmp_path / "my leds")
    env = {name: value for name, value in os.environ.items() if not name.startswith(("PYTEST_", "COCOTB_"))}
    env["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), env["PATH"]])
    need("iverilog")
    # What the section installs is taken as a condition, not installed.
    for line in script.splitlines():
        if found := re.fullmatch(r"sudo apt-get install (\S+)", line):
            need(APT.get(found[1], found[1]))
        elif found := re.fullmatch(r"pip install .*\[(.*)\]\"", line):
            need(*found[1].split(","))
        else:
            command = ["bash", "-o", "pipefail", "-c", line]
            done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=900)
            assert done.returncode == 0, done.stdout + done.stderr
    (ramp,) = re.findall("^light: .*", PAGE, re.MULTILINE)
    mended = [ramp.replace(" 220 ", " 0 ")] * has_firmware
    assert re.findall("^light: .*", done.stdout, re.MULTILINE) == [ramp, *mended]


@pytest.mark.parametrize(("title", "example"), [("LiteX", "litex_soc.py"), ("Amaranth", "amaranth_leds.py")])
def test_the_python_in_the_manual_is_the_examples(title, example):
    (quoted,) = blocks("python", section(title))
    assert set(quoted.splitlines()) <= {line.strip() for line in (EXAMPLES / example).read_text().splitlines()}


def test_the_c_in_the_manual_is_the_examples_and_no_call_is_left_out():
    page, program = (DOCS / "firmware.md").read_text("utf-8"), (EXAMPLES / "main.c").read_text()
    assert [quoted in program for quoted in blocks("c", page)] == [True] * 4
    calls = re.findall(r"^static inline \w+ (tlc_\w*[a-z])\(", (INCLUDE_DIR / "tlc.h").read_text(), re.MULTILINE)
    assert set(calls) == set(re.findall(r"\b(tlc_\w+)\(", page))
