"""The quick reader of VCD text gives what pywellen gives, or leaves the text to it."""

import random

import pytest

from tlcbench.capture import open_source
from tlcbench.capture.readers import vcd_source
from tlcbench.capture.readers.plain_vcd import NotPlain, PlainReader
from tlcbench.capture.readers.source import Tap
from tlcmodels import Trace

# Codes that look like a time, a vector, a value or a command.
WIDTHS = {"!": 1, "#": 1, "b": 4, "b1": 1, "#7": 9, "0": 1, "1!": 3, "$": 1, "bb": 20}


def read(path):
    with open_source(path, None) as source:
        taps = [Tap(s.net, low, s.width - low) for s in source.signals for low in {0, s.width // 2}]
        return {key: wave.settled(-1) for key, wave in Trace.join(list(source.read(taps))).waves.items()}


def refuse(*_):
    raise NotPlain


@pytest.mark.parametrize("seed", range(3))
def test_both_readers_give_the_same_changes(tmp_path, monkeypatch, seed):
    pick, tick = random.Random(seed), 0
    text = "$timescale 100fs $end\n"
    text += "".join(f"$var wire {width} {code} s{n} $end\n" for n, (code, width) in enumerate(WIDTHS.items()))
    text += "$enddefinitions $end"
    for _ in range(2000):
        text += f"\n#{(tick := tick + pick.choice([0, 10, 730, 10**6]))}"
        for code in pick.choices(list(WIDTHS), k=pick.randrange(4)):
            value, scalar = pick.getrandbits(WIDTHS[code]), WIDTHS[code] == 1 and pick.random() < 0.8
            text += pick.choice("\n \t") + (f"{value}{code}" if scalar else f"b{value:b} {code}")
    (path := tmp_path / "random.vcd").write_text(text + "\n")
    monkeypatch.setattr(vcd_source, "PIECE", 5000)
    with monkeypatch.context() as patch:
        patch.setattr(vcd_source.VcdSource, "_read_any", refuse)
        quick = read(path)
    monkeypatch.setattr(PlainReader, "read", refuse)
    assert quick == read(path)
    assert all(len(wave) > 50 for wave in quick.values())


@pytest.mark.parametrize(
    "words",
    ["x!", "2!", "1", "1?", "1b", "b12 b", "b10101 b", "b b", "b1", "#", "#1x", "#3 #2", "#6", "1!\0", "$end", "1µ"],
)
def test_anything_else_is_left_to_pywellen(words):
    reader = PlainReader(WIDTHS)
    assert [list(part) for part in reader.read("#2 1!\n#5\nb101 b", 1, 5)][::2] == [[2, 5], [1, 5]]
    with pytest.raises(NotPlain):
        reader.read(f"#2 1!\n#5\n{words}", 1, 5)
