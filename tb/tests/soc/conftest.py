"""What these tests need besides Icarus is optional, and a test that lacks it says so."""

import runpy
import shutil
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

import pytest

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples" / "soc"
EXTRAS = {"litex": "litex", "amaranth": "amaranth", "picorv32": "pythondata_cpu_picorv32"}


@pytest.fixture
def firmware():
    """The examples' own builder."""
    return SimpleNamespace(**runpy.run_path(EXAMPLES / "firmware.py"))


@pytest.fixture
def need(firmware):
    def skip_without(*names):
        for name in names:
            if name in EXTRAS:
                if not find_spec(EXTRAS[name]):
                    pytest.skip(f"the extra `{name}` is not installed")
            elif name == "riscv-gcc":
                if not firmware.PREFIX:
                    pytest.skip("there is no RISC-V gcc, such as Debian's gcc-riscv64-linux-gnu")
            elif not shutil.which(name):
                pytest.skip(f"{name} is not installed")

    return skip_without
