"""The NumPy readers of VCD text and of samples give what a plain loop gives."""

import random
import zipfile
from fractions import Fraction

import pytest

from tlcbench.capture import open_source
from tlcbench.capture.readers import sigrok_source, vcd_source
from tlcbench.capture.readers import source as batching
from tlcbench.capture.readers.plain_vcd import NotPlain, PlainReader
from tlcbench.capture.readers.source import Tap
from tlcbench.capture.readers.vcd_words import WordReader
from tlcmodels import Trace, Wave
from tlcmodels.trace import parse_value

# Codes that look like a time, a vector, a value or a command.
WIDTHS = {"!": 1, "#": 1, "b": 4, "b1": 1, "#7": 9, "0": 1, "1!": 3, "$": 1, "bb": 20, "r": 70, "seven77": 1}


def refuse(*_):
    raise NotPlain


def random_vcd(pick):
    """The text, and by code the (tick, levels in full) that it holds."""
    widths = {code: WIDTHS[code] for code in pick.sample(list(WIDTHS), pick.randint(1, len(WIDTHS)))}
    text = "$timescale 100fs $end\n" + "".join(
        f"$var wire {w} {c} s{n} $end\n" for n, (c, w) in enumerate(widths.items())
    )
    text += "$var real 64 ~ volts $end\n$enddefinitions $end"
    changes, tick, letters = {code: [] for code in widths}, 0, pick.choice(["01", "010101xz"])
    for _ in range(600):
        tick += pick.choice([0, 10, 730, 10**6, 10 ** pick.randint(1, 15)])
        text += f"\n#{tick}" + pick.choice(["", "", "", " r1.5e3 ~", "\n$comment #1 b0 $end"])
        for code in pick.choices(list(widths), k=pick.randrange(4)):
            levels = "".join(pick.choices(letters, k=pick.randint(1, widths[code])))
            scalar = widths[code] == 1 and pick.random() < 0.8
            text += pick.choice(["\n", " ", "\t", "\r\n"]) + (f"{levels}{code}" if scalar else f"b{levels} {code}")
            changes[code].append((tick, levels.rjust(widths[code], levels[0].replace("1", "0"))))
    return text + "\n", changes


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("unused", [PlainReader, WordReader])
def test_each_vcd_reader_gives_the_changes_that_were_written(tmp_path, monkeypatch, seed, unused):
    text, changes = random_vcd(pick := random.Random(seed))
    (path := tmp_path / "random.vcd").write_bytes(text.encode())
    monkeypatch.setattr(vcd_source, "PIECE", pick.choice([90, 700, 10**6]))
    monkeypatch.setattr(batching, "BATCH", pick.choice([1, 100]))
    monkeypatch.setattr(unused, "read", refuse)
    lows = {code: pick.randrange(WIDTHS[code]) for code in changes}
    taps = [Tap(code, low, min(31, pick.randint(1, WIDTHS[code] - low))) for code, low in lows.items()]
    with open_source(path) as source:
        waves = Trace.join(list(source.read(taps))).waves
    for tap in taps:
        ticks, levels = zip(*changes[tap.net], strict=True)
        values = [parse_value(each[::-1][tap.low :][: tap.width][::-1]) for each in levels]
        assert waves[tap.key] == Wave.of([tick // 10 for tick in ticks], values)


def test_pywellen_reads_the_same(tmp_path):
    (path := tmp_path / "random.vcd").write_bytes(random_vcd(random.Random(5))[0].encode())
    theirs = {
        var.name: var for var in pytest.importorskip("pywellen").Waveform(str(path), multi_threaded=False).all_vars()
    }
    with open_source(path) as source:
        taps = {s.name: Tap(s.net, 0, s.width) for s in source.signals if 0 < s.width < 32}
        waves = Trace.join(list(source.read(taps.values()))).waves
    assert taps
    for name, tap in taps.items():
        pairs = [(t // 10, v if isinstance(v, int) else parse_value(v)) for t, v in theirs[name].signal]
        assert waves[tap.key].settled(-1) == Wave.of(*zip(*pairs, strict=True)).settled(-1)


ODD = ["2!", "1", "1?", "b12 b", "b10101 b", "b b", "#", "#1x", "#7 #6", "#4", "#6.5", "1!\0", "$else", "1µ", "1 !"]


@pytest.mark.parametrize("words", ODD)
def test_anything_else_is_left_to_the_reader_of_words(words):
    reader = PlainReader({code.encode(): width for code, width in WIDTHS.items()}, [Tap("b", 0, 4)], Fraction(1))
    assert reader.read(b"#2 1!\n#5\nb101 b", 1).waves["b/0/4"] == Wave.of([5], [5])
    with pytest.raises(NotPlain):
        reader.read(f"#2 1!\n#5\n{words}".encode(), 1)


@pytest.mark.parametrize("seed", range(12))
def test_a_session_gives_the_changes_of_its_samples(tmp_path, monkeypatch, seed):
    pick = random.Random(seed)
    unit, rate, samples = pick.randint(1, 3), pick.choice([24_000_000, 20_000_000, 3_579_545, 7]), [0]
    for _ in range(6):  # Each channel is busy at one time and quiet at another.
        chances = [pick.choice([0, 0.002, 0.05, 0.5, 1]) for _ in range(8 * unit)]
        for _ in range(pick.randint(1, 500)):
            samples.append(samples[-1] ^ sum((pick.random() < chance) << bit for bit, chance in enumerate(chances)))
    samples = samples[pick.randint(0, 3) :]
    data = b"".join(sample.to_bytes(unit, "little") for sample in samples)
    cuts = [0, *sorted(pick.sample(range(1, len(data)), 11)), len(data)]
    with zipfile.ZipFile(path := tmp_path / "random.sr", "w") as archive:
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\nsamplerate={rate}\nunitsize={unit}\n")
        for number in range(1, len(cuts)):
            archive.writestr(f"logic-1-{number}", data[cuts[number - 1] : cuts[number]])
    monkeypatch.setattr(sigrok_source, "SAMPLES", pick.choice([7, 130, 10**6]))
    bits = pick.sample(range(8 * unit), pick.randint(1, 8))
    with open_source(path) as source:
        waves = Trace.join(list(source.read([Tap(str(bit)) for bit in bits]))).waves
    for bit in bits:
        levels = [sample >> bit & 1 for sample in samples]
        at = [n for n, level in enumerate(levels) if not n or level != levels[n - 1]]
        times = [int(Fraction(n * 10**12, rate) + Fraction(1, 2)) for n in at]
        assert waves[Tap(str(bit)).key] == Wave.of(times, [levels[n] for n in at])
