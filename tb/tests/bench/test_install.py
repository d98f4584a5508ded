import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[3]


def test_the_wheel_carries_the_verilog_and_simulates_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site packages"
    zipfile.ZipFile(wheel).extractall(site)
    assert {path.name.partition("-")[0] for path in site.iterdir()} == {"tlcbench", "tlcmodels"}

    def python(*arguments):
        env = {**os.environ, "PYTHONPATH": str(site)}
        return subprocess.run([sys.executable, *arguments], cwd=tmp_path, env=env, capture_output=True, text=True)

    assert python("-c", "from tlcbench.sources import HDL; print(HDL)").stdout.strip() == str(site / "tlcbench" / "hdl")
    assert "1 passed, 0 failed" in python("-m", "tlcbench", "sim", "tlc5940", "--test", "smoke").stdout
