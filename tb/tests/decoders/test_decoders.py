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
        self.pins = list(dict.fromkeys(p for k in self.model.links for p in (*k.inputs, *k.when)))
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

    def annotations(self, *options, pins=None):
        wiring = ":".join([self.chip, *(f"{pin}={pin}" for pin in pins or self.pins), *options])
        return [line.partition(": ")[2] for line in self._sigrok("-i", self._path, "-P", wiring).splitlines()]

    def decode(self, *options, pins=None):
        """The (register, values) of each latch, and the wrong counts."""
        latches, wrong, values = [], [], {}
        for line in self.annotations(*options, pins=pins):
            if found := re.search(r"chip (\d+) OUT(\d+) = (\d+)", line):
                values[self.model.channels * int(found[1]) + int(found[2])] = int(found[3])
            elif found := re.search(r"(\w+) latch", line):
                latches.append((found[1], [values.pop(channel) for channel in range(len(values))]))
            else:
                wrong.append(line)
        return latches, wrong

    def check(self, capsys, *flags):
        capsys.readouterr()
        assert main(["check", str(self._path), "--chip", self.chip, "--json", *flags]) != 2
        report = json.loads(capsys.readouterr().out)
        rules = {finding["rule"] for finding in report["findings"]}
        return [(latch["register"], latch["values"]) for latch in report["latches"]], rules


@needs_sigrok
@pytest.mark.parametrize("chips", [1, 3])
@pytest.mark.parametrize("chip", [chip for chip in serial_chips() if model_class(chip).links[0].latch])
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


def packets(board, *headers, pause_ps=5 * US, skip=0):
    """The far chip's is first. Channel n of the chain gets 1000 + n."""
    values = [range(1000 + 12 * chip, 1012 + 12 * chip) for chip in reversed(range(len(headers)))]
    bits = [bit for h, v in zip(headers, values, strict=True) for bit in serial_bits([h], 32) + serial_bits(v, 16)]
    board.stimulus.shift("scki", "sdti", bits[skip:]).wait(pause_ps)
    return board


HEADER = 0x25 << 26 | 0b10110 << 21 | 3 << 14 | 2 << 7 | 1


@needs_sigrok
@pytest.mark.parametrize("chip", ["tlc5971", "tlc59711"])
def test_a_packet_is_taken_apart_when_its_clock_pauses(folder, tmp_path, chip):
    header = ["OUTTMG = 1", "EXTGCK = 0", "TMGRST = 1", "DSPRPT = 1", "BLANK = 0", "BCB = 3", "BCG = 2", "BCR = 1"]
    outputs = [f"OUT{colour}{lamp}" for lamp in (3, 2, 1, 0) for colour in "BGR"]
    frame = [
        f"chip {place} {text}"
        for place in (1, 0)
        for text in header + [f"{name} = {1011 + 12 * place - n}" for n, name in enumerate(outputs)]
    ]
    board = packets(packets(Board(chip, folder, tmp_path), HEADER, HEADER), HEADER, HEADER)
    assert board.save().annotations() == [*frame, "gs latch: 448 bits, 2 chips"] * 2


@needs_sigrok
def test_a_packets_faults_are_marked(folder, tmp_path):
    board = packets(packets(Board("tlc5971", folder, tmp_path), HEADER, HEADER), HEADER, HEADER)
    packets(board, HEADER ^ 1 << 31, HEADER)
    packets(packets(board, HEADER, pause_ps=1350 * NS), HEADER)
    packets(packets(board, HEADER, pause_ps=1400 * NS), HEADER, skip=8)
    packets(board, HEADER, HEADER, HEADER, HEADER).stimulus.shift("scki", "sdti", [0] * 999).wait(5 * US)
    assert [text for text in board.save().annotations() if " = " not in text][2:] == [
        "chip 1: command 05h, not 25h",
        "gs latch: 448 bits, 1 chip",
        "gs latch: 448 bits, 2 chips",
        "gs latch: 224 bits, 1 chip",
        "224 bits, but the chain holds 448: 224 too few",
        "216 bits, but the chain holds 448: 232 too few",
        "gs latch: 896 bits, 2 chips",
        "896 bits, but the chain holds 448: 448 too many",
        "999 clocks with no data",
    ]
    assert "448 bits, but the chain holds 672: 224 too few" in board.annotations("chips=3")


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
