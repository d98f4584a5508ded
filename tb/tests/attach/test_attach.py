import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).parent
DOCS = HERE.parents[2] / "docs"
RUN_CASES = """
from cocotb_tools.runner import get_runner
runner = get_runner("icarus")
runner.build(sources=["wires.v"], hdl_toplevel="wires")
runner.test(test_module="attach_cases", hdl_toplevel="wires")
"""


def run(command, folder, **options):
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    env["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), env["PATH"]])
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=300, **options)


def test_attach_passes_good_designs_and_fails_bad_ones(tmp_path):
    shutil.copytree(HERE, tmp_path, dirs_exist_ok=True)
    (tmp_path / "run.py").write_text(RUN_CASES)
    log = run([sys.executable, "run.py"], tmp_path).stdout
    cases = ElementTree.parse(tmp_path / "sim_build" / "results.xml").findall(".//testcase")
    assert len(cases) == (HERE / "attach_cases.py").read_text().count("@cocotb.test")
    failed = {case.get("name") for case in cases if case.find("failure") is not None}
    assert failed == {case.get("name") for case in cases if case.get("name").startswith("fails_")}, log
    for reason in ("never latched a known value", "error twh0", "warning lit-before-data"):
        assert re.search(f"ChipError: .*{reason}", log), reason


def test_the_guide_leads_from_the_planted_bug_to_a_pass(tmp_path):
    guide = (DOCS / "your-rtl.md").read_text()
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    _, find, mend = re.findall(r"```sh\n(.*?)```", guide, re.DOTALL)
    found = run(find, tmp_path, shell=True)
    assert found.returncode == 1
    for line in re.search(r"```text\n(.*?)```", guide, re.DOTALL)[1].splitlines():
        assert line.strip() in found.stdout
    mended = run(mend, tmp_path / "my_fader", shell=True)
    assert mended.returncode == 0, mended.stdout
    assert "PASS=1" in mended.stdout


def test_the_guides_example_without_a_simulator_runs():
    *_, example = re.findall(r"```python\n(.*?)```", (DOCS / "your-rtl.md").read_text(), re.DOTALL)
    names = {}
    exec(example, names)
    assert names["chip"].latched["gs"].tolist() == list(range(16))
