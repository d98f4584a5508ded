"""The manual's commands and examples run, its links lead somewhere, and it leaves nothing out."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from tlcbench.cli.main import main
from tlcmodels import CHIPS, model_class
from tlcmodels.registry import family_name

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def name(page):
    return str(page.relative_to(ROOT))


def commands(page):
    blocks = [text for language, text in BLOCK.findall(page.read_text("utf-8")) if language in ("sh", "")]
    lines = [line for block in blocks for line in block.splitlines()]
    return [shlex.split(line, comments=True) for line in lines if line.startswith(("tlcbench ", "python docs/"))]


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=name)
def test_a_pages_commands_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    for program, *arguments in commands(page):
        if program == "python":
            subprocess.run([sys.executable, *arguments], check=True)
            continue
        if "board.sr" in arguments and not Path("board.sr").exists():
            # It stands for the reader's own capture. Files are recognised by content.
            assert main(["play", "docs/examples/frames.csv", "--chip", "tlc5940", "--vcd", "board.sr"]) == 0
        whole_regression = arguments[0] == "sim" and "--test" not in arguments
        assert main([*arguments, *["--list"] * whole_regression]) == 0, arguments


def test_every_make_target_in_the_manual_exists_and_is_in_the_help():
    texts = [page.read_text("utf-8") for page in PAGES]
    code = [block for text in texts for _, block in BLOCK.findall(text)]
    named = {*re.findall(r"`make ([a-z\d]+)", "\n".join(texts)), *re.findall(r"^make ([a-z\d]+)", "".join(code), re.M)}
    env = {key: value for key, value in os.environ.items() if not key.startswith(("MAKE", "MFLAGS"))}
    listed = subprocess.run(["make", "help"], cwd=ROOT, env=env, capture_output=True, text=True, check=True).stdout
    assert {"sim", "test", "signoff"} <= named <= set(re.findall(r"^make (\w+)", listed, re.MULTILINE))


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_a_pages_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text("utf-8"))):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(
    ("command", "page"),
    [
        ("sim", "regression"),
        ("waves", "regression"),
        ("check", "check"),
        ("play", "play"),
        ("coverage", "coverage"),
        ("plan", "plan"),
        ("hdl", "fpga"),
        ("decoder", "pulseview"),
    ],
)
def test_a_commands_page_names_every_flag(command, page, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flags = set(re.findall(r"^  (--[a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    assert flags
    assert flags <= set(re.findall(r"--[a-z-]+", (ROOT / "docs" / f"{page}.md").read_text("utf-8")))


def model_page(chip):
    return (ROOT / "docs" / "models" / f"{family_name(chip)}.md").read_text("utf-8")


@pytest.mark.parametrize("chip", CHIPS)
def test_a_models_example_runs(chip):
    (example,) = [text for language, text in BLOCK.findall(model_page(chip)) if language == "python"]
    exec(example, {})


@pytest.mark.parametrize("chip", CHIPS)
def test_a_models_page_names_every_pin_rule_and_option(chip):
    model, page = model_class(chip)(chain=2, rows=2), model_page(chip)
    assert [name for name in [*model.pins, *(rule.name for rule in model.rules)] if f"`{name}`" not in page] == []
    page += (ROOT / "docs" / "models.md").read_text("utf-8")
    assert [option.name for option in fields(model) if f"`{option.name}`" not in page] == []
