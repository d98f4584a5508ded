"""Plain Icarus, for tests of the Verilog that need no bench."""

import re
import shutil
import subprocess

import pytest

from tlcbench.sources import top_files


class Icarus:
    def __init__(self, folder):
        self._folder = folder

    def complaint(self, top, parameters):
        """Why a controller or a bus top cannot be built. Empty if it can."""
        built = self._compile(top, parameters, "-tnull", *top_files(top))
        return built.stderr if built.returncode else ""

    def warnings(self, top, parameters):
        built = self._compile(top, parameters, "-tnull", "-g2005", "-Wall", *top_files(top))
        assert built.returncode == 0, built.stderr
        return built.stderr

    def printed(self, top, board, **parameters):
        """The output of `board`, the text of a module of that name, with a controller or a bus top at hand."""
        (self._folder / "board.v").write_text(board)
        built = self._compile("board", parameters, "board.v", *top_files(top))
        assert built.returncode == 0, built.stderr
        printed = subprocess.check_output(["vvp", "-n", "a.out"], cwd=self._folder, text=True, timeout=60)
        # Icarus 12 announces the end.
        return re.sub(r"board\.v:\d+: \$finish called at .*\n", "", printed)

    def _compile(self, top, parameters, *arguments):
        settings = [f"-P{top}.{name}={value}" for name, value in parameters.items()]
        command = ["iverilog", f"-s{top}", *settings, *arguments]
        return subprocess.run(command, cwd=self._folder, capture_output=True, text=True, timeout=60, check=False)


@pytest.fixture
def icarus(tmp_path):
    if not shutil.which("iverilog"):
        pytest.skip("needs Icarus Verilog")
    return Icarus(tmp_path)
