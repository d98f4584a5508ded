"""Every command runs without what only POSIX has, and ends cleanly on Ctrl-C and on a full disk."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tlcbench.cli.main import main

FRAMES = str(Path(__file__).parents[2] / "docs" / "examples" / "frames.csv")
PLAY = ["play", FRAMES, "--chip", "tlc5940", "--vcd", "leds.vcd", "--html", "leds.html"]
# Python runs this at start-up, in the simulator too. tlcbench is told that it is on Windows; other packages are not.
LIKE_WINDOWS = """
import builtins, os, signal, subprocess, sys, types, warnings

class Windows(types.ModuleType):
    platform = "win32"
    def __getattr__(self, name):
        return getattr(sys, name)

def import_(name, globals=None, *rest, real=builtins.__import__, **named):
    if (globals or {}).get("__name__", "").startswith(("tlcbench", "tlcmodels")):
        if name in ("fcntl", "resource", "pwd", "grp", "termios"):
            raise ModuleNotFoundError(name)
        if name == "sys":
            return Windows("sys")
    return real(name, globals, *rest, **named)

def start(self, *arguments, real=subprocess.Popen.__init__, **options):
    if options.get("preexec_fn") or options.get("pass_fds"):
        raise ValueError("not supported on Windows")
    real(self, *arguments, **options)

builtins.__import__, subprocess.Popen.__init__ = import_, start
sys.modules["pywellen"] = None
for name in ("fork", "pread", "pwrite", "killpg", "setsid", "sched_getaffinity", "mkfifo"):
    vars(os).pop(name, None)
for name in ("SIGKILL", "SIGHUP", "SIGALRM"):
    vars(signal).pop(name, None)
warnings.filterwarnings("error", category=EncodingWarning, module="tlcbench|tlcmodels")
"""

needs_icarus = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")
needs_full_disk = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


def command(folder, start_up, *words, **options):
    (folder / "sitecustomize.py").write_text(start_up)
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    env["PYTHONPATH"] = os.pathsep.join([str(folder), *filter(None, sys.path)])
    env |= {"PYTHONWARNDEFAULTENCODING": "1", "PYTHONIOENCODING": "cp1252"}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "cp1252", **options}
    return subprocess.run([sys.executable, "-m", "tlcbench", *words], cwd=folder, env=env, timeout=900, **options)


@needs_icarus
@pytest.mark.parametrize(
    "commands",
    [
        [PLAY, ["check", "leds.vcd", "--chip", "tlc5940", "--expect", FRAMES, "--junit", "a.xml", "--vcd", "b.vcd"]],
        [["sim", "tlc5940", "--test", "smoke", "-j", "1", "--waves"]],
        [["plan", "--chip", "tlc5940"], ["hdl", "tlc5940", "--copy", "rtl"], ["decoder", "--copy", "decoders"]],
    ],
    ids=lambda commands: commands[0][0],
)
def test_a_command_needs_nothing_that_windows_lacks(tmp_path, commands):
    for words in commands:
        done = command(tmp_path, LIKE_WINDOWS, *words)
        assert done.returncode == 0, done.stdout + done.stderr


def test_without_pywellen_an_fst_file_is_refused_with_how_to_convert_it(tmp_path):
    (tmp_path / "wave.fst").write_bytes(b"\0" + (329).to_bytes(8, "big") + bytes(400))
    done = command(tmp_path, LIKE_WINDOWS, "check", "wave.fst", "--chip", "tlc5940")
    assert done.returncode == 2 and "fst2vcd" in done.stderr


def test_ctrl_c_during_start_up_prints_no_traceback(tmp_path):
    # NumPy's C code turns whatever stops its import into an ImportError.
    start_up = """
import signal, sys
class Finder:
    def find_spec(self, name, *_):
        if name == "numpy":
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError(name) from None
sys.meta_path.insert(0, Finder())
signal.signal(signal.SIGINT, signal.default_int_handler)
"""
    done = command(tmp_path, start_up, "check", "--help")
    assert (done.returncode, done.stderr) == (128 + signal.SIGINT, "tlcbench: interrupted\n")


@needs_full_disk
def test_a_full_disk_names_the_file(tmp_path, capsys):
    (wave := tmp_path / "wave.csv").write_text("Time [s],SCLK,SIN,XLAT,BLANK,GSCLK\n0,0,0,0,1,0\n0.1,1,1,0,1,0\n")
    for flag in ("--html", "--junit"):
        assert main(["check", str(wave), "--chip", "tlc5940", flag, "/dev/full"]) == 2
        assert capsys.readouterr().err.startswith("tlcbench: cannot write /dev/full: ")
    with open("/dev/full", "wb") as full:
        done = command(tmp_path, "", "--version", stdout=full)
    assert done.returncode == 2 and done.stderr.startswith("tlcbench: cannot write the standard output: ")
