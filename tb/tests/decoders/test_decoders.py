"""The decoders, run by sigrok-cli, read a capture as `check` does."""

import ast
import json
import os
import random
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

from tlcbench.cli.main import main
from tlcbench.decoders import serial_chips
from tlcmodels import NS, US, Stimulus, model_class, serial_bits
from tlcmodels.pins import PinWindow

needs_sigrok = pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="needs sigrok-cli")
SAMPLE_PS = 50 * NS


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("decoders")
    assert main(["decoder", "--copy", str(path)]) == 0
    return path


class Board:
    """Loads a chip's registers, by the pins that its model names."""

    def __init__(self, chip, folder, tmp_path):
        self.chip, self._folder, self._path = chip, folder, tmp_path / "board.sr"
        self.model = model_class(chip)()
        self.links = {link.register: link for link in self.model.links}
        self.pins = list(dict.fromkeys(p for k in self.model.links for p in (k.clock, k.data, k.latch, *k.when)))
        self.stimulus = Stimulus(**dict.fromkeys(self.pins, 0), blank=1).wait(5 * US)

    def load(self, register, values, *, lead=0, skip=0):
        link = self.links[register]
        bits = [0] * lead + serial_bits(values, self.model.registers[register])[skip:]
        self.stimulus.set(**link.when).wait(US).shift(link.clock, link.data, bits).wait(US).pulse(link.latch).wait(US)
        return self

    def save(self, start_ps=0):
        trace = self.stimulus.take()
        times = np.arange(start_ps, trace.end_ps, SAMPLE_PS)
        rows = np.column_stack([PinWindow(0, wave).at(times) for wave in trace.waves.values()])
        table = self._path.with_suffix(".csv")
        np.savetxt(table, rows, "%d", ",", header=",".join(trace.waves), comments="")
        self._sigrok("-i", table, "-I", "csv:header=true:samplerate=20000000", "-o", self._path)
        return self

    def _sigrok(self, *arguments):
        env = {**os.environ, "SIGROKDECODE_DIR": str(self._folder), "PYTHONDONTWRITEBYTECODE": "1"}
        done = subprocess.run(["sigrok-cli", *arguments], env=env, capture_output=True, text=True, timeout=60)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    def decode(self, *options, pins=None):
        """The (register, values) of each latch, and the wrong counts."""
        wiring = ":".join([self.chip, *(f"{pin}={pin}" for pin in pins or self.pins), *options])
        latches, wrong, values = [], [], {}
        for line in self._sigrok("-i", self._path, "-P", wiring).splitlines():
            if found := re.search(r"chip (\d+) OUT(\d+) = (\d+)", line):
                values[self.model.channels * int(found[1]) + int(found[2])] = int(found[3])
            elif found := re.search(r"(\w+) latch", line):
                latches.append((found[1], [values.pop(channel) for channel in range(len(values))]))
            else:
                wrong.append(line.partition(": ")[2])
        return latches, wrong

    def check(self, capsys, *flags):
        capsys.readouterr()
        assert main(["check", str(self._path), "--chip", self.chip, "--json", *flags]) != 2
        report = json.loads(capsys.readouterr().out)
        rules = {finding["rule"] for finding in report["findings"]}
        return [(latch["register"], latch["values"]) for latch in report["latches"]], rules


@needs_sigrok
@pytest.mark.parametrize("chips", [1, 3])
@pytest.mark.parametrize("chip", serial_chips())
def test_a_decoder_gives_the_latches_that_check_gives(folder, tmp_path, capsys, chip, chips):
    board, pick, sent = Board(chip, folder, tmp_path), random.Random(chip), []
    for register in [*reversed(board.links), *pick.choices(list(board.links), k=3)]:
        values = [pick.getrandbits(board.model.registers[register]) for _ in range(board.model.channels * chips)]
        link = board.links[register]
        board.load(
            register, values, lead=pick.randrange(500) if link.free_running else pick.randint(0, bool(link.status))
        )
        sent.append((register, values))
    assert board.save().decode() == (sent, [])
    assert board.check(capsys)[0] == sent


@needs_sigrok
@pytest.mark.parametrize(
    ("chip", "register", "skip", "lead", "says", "rule"),
    [
        ("tlc5940", "gs", 2, 0, "382 bits, but the chain holds 384: 2 too few", "short-frame"),
        ("tlc5940", "gs", 192, 0, "192 bits, but the chain holds 384: 192 too few", "short-frame"),
        ("tlc5940", "gs", 0, 8, "392 bits, but the chain holds 384: 8 too many", "surplus-bits"),
        ("tlc5942", "dc", 7, 0, "217 bits, but the chain holds 224: 7 too few", "short-frame"),
        ("tlc5920", "segments", 1, 0, "31 bits, but the chain holds 32: 1 too few", "short-frame"),
    ],
)
def test_a_wrong_bit_count_is_marked(folder, tmp_path, capsys, chip, register, skip, lead, says, rule):
    board, values = Board(chip, folder, tmp_path), [1, 0, 1, 1] * 8
    board.load(register, values).load(register, values, skip=skip, lead=lead).load(register, values).save()
    latches, wrong = board.decode()
    checked, rules = board.check(capsys)
    assert wrong == [says]
    assert rule in rules
    assert latches[1][1] == checked[1][1][: 32 + -skip // board.model.registers[register]]


@needs_sigrok
def test_a_capture_may_begin_within_a_frame_and_lack_the_optional_pin(folder, tmp_path):
    board, values = Board("tlc5940", folder, tmp_path), list(range(32))
    board.load("gs", values).load("gs", values).save(start_ps=20 * US)
    (first, second), wrong = board.decode(pins=["sclk", "sin", "xlat"])
    assert (second, wrong) == (("gs", values), [])
    assert first[1] == values[: len(first[1])] != values
    assert board.decode("chips=3")[1] == ["384 bits, but the chain holds 576: 192 too few"]


def test_a_decoder_needs_only_an_old_python_and_its_library(folder):
    assert {"tlc5940", "tlc5942", "tlc5920"} <= {path.name for path in folder.iterdir()}
    for path in folder.glob("*/*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(), feature_version=(3, 4))))
        imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level}
        imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
        assert imported <= {"sigrokdecode", *sys.stdlib_module_names}
        assert not any(isinstance(node, ast.JoinedStr | ast.AnnAssign) for node in nodes)


def test_a_changed_decoder_is_replaced_only_by_force(tmp_path, capsys):
    (tmp_path / "tlc5940").mkdir()
    (theirs := tmp_path / "tlc5940" / "pd.py").write_text("# mine\n")
    assert main(["decoder", "--copy", str(tmp_path)]) == 2
    assert "tlc5940/pd.py" in capsys.readouterr().err
    assert (theirs.read_text(), len(list(tmp_path.rglob("*.py")))) == ("# mine\n", 1)
    assert main(["decoder", "--copy", str(tmp_path), "--force"]) == 0
    assert "class Decoder" in theirs.read_text()
