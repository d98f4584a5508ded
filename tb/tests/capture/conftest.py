"""Waveforms that the tests write themselves, in every format, and a way to run the command on them."""

import json
import zipfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from tlcbench.cli.main import main
from tlcmodels import NS, US, Stimulus, Trace, Wave, serial_bits
from tlcmodels.pins import PinWindow
from tlcmodels.trace import format_value

SHARED = Path(__file__).parents[4] / "shared"
SAMPLE_PS = 50 * NS


class Driver(Stimulus):
    """A TLC5940 driver whose edges all lie on a 20 MHz grid."""

    def __init__(self, **levels):
        super().__init__(**{"sclk": 0, "sin": 0, "xlat": 0, "blank": 1, "gsclk": 0, **levels})
        self.wait(US)

    def send(self, values, bits=12, lead=0):
        return self.shift("sclk", "sin", [0] * lead + serial_bits(values, bits))

    def load(self, values, bits=12, lead=0):
        return self.send(values, bits, lead).pulse("xlat")

    def light(self, clocks=64):
        return self.set(blank=0).wait(200 * NS).clock("gsclk", clocks).wait(200 * NS).set(blank=1).wait(200 * NS)

    def show(self, *frames):
        for index, values in enumerate(frames):
            self.load(values, lead=index > 0).light()
        return self


class Files:
    def __init__(self, folder):
        self._folder = folder

    def write(self, name, content):
        path = self._folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    @staticmethod
    def vcd_text(trace, widths=None, header="$timescale 1ps $end", tick_ps=1):
        """A wave's name is its declaration, with scopes before dots."""
        lines, changes = [header], []
        for code, (path, wave) in enumerate(trace.waves.items()):
            *scopes, name = f"tb.{path}".split(".")
            width = (widths or {}).get(path, 1)
            lines += [*(f"$scope module {scope} $end" for scope in scopes), f"$var wire {width} s{code} {name} $end"]
            lines += ["$upscope $end"] * len(scopes)
            for time, value in zip(wave.times.tolist(), wave.values.tolist(), strict=True):
                bits = format_value(value, width)
                changes.append((time, f"b{bits} s{code}" if width > 1 else f"{bits}s{code}"))
        lines.append("$enddefinitions $end")
        now = None
        for time, text in sorted(changes, key=lambda change: change[0]):
            lines += [text] if time == now else [f"#{round(time / tick_ps)}", text]
            now = time
        return "\n".join([*lines, f"#{int(trace.end_ps / tick_ps) + 1}", ""])

    def vcd(self, trace, widths=None, **options):
        return self.write("wave.vcd", self.vcd_text(trace, widths, **options))

    @staticmethod
    def levels(trace, times):
        return np.column_stack([PinWindow(0, wave).at(times) for wave in trace.waves.values()])

    def sr(self, trace, version=2, members=12, period_ps=SAMPLE_PS):
        levels = self.levels(trace, np.arange(0, trace.end_ps, period_ps, dtype=np.int64))
        samples = np.packbits(levels.astype(bool), axis=1, bitorder="little")
        probes = "".join(f"probe{number}={name}\n" for number, name in enumerate(trace.waves, 1))
        device = f"capturefile=logic-1\nsamplerate={10**12 // period_ps} Hz\nunitsize={samples.shape[1]}\n{probes}"
        parts = {f"logic-1-{n}": part for n, part in enumerate(np.array_split(samples, members), 1)}
        with zipfile.ZipFile(path := self._folder / "wave.sr", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("version", str(version))
            archive.writestr("metadata", f"[global]\n[device 1]\n{device}")
            for name, part in sorted(parts.items()) if version == 2 else [("logic-1", samples)]:
                archive.writestr(name, part.tobytes())
        return path

    def saleae_text(self, trace, stamp=lambda ps: f"{ps / 1e12:.9f}"):
        times = np.unique(np.concatenate([wave.times for wave in trace.waves.values()]))
        rows = zip(times.tolist(), self.levels(trace, times).tolist(), strict=True)
        lines = [",".join([stamp(time), *map(str, levels)]) for time, levels in rows]
        return "\n".join([",".join(["Time [s]", *trace.waves]), *lines, ""])

    def sigrok_text(self, trace):
        count = len(trace.waves)
        rows = [
            ",".join(map(str, row))
            for row in self.levels(trace, np.arange(0, trace.end_ps, SAMPLE_PS, dtype=np.int64)).tolist()
        ]
        head = [
            f"; Channels ({count}/8): {', '.join(trace.waves)}",
            "; Samplerate: 20 MHz",
            ",".join(["logic"] * count),
        ]
        return "\n".join([*head, *rows, ""])

    @staticmethod
    def renamed(trace, rename):
        """`rename` gives a pin's new name, or None to drop it."""
        return Trace({rename(pin): wave for pin, wave in trace.waves.items() if rename(pin)}, trace.end_ps)

    @staticmethod
    def trimmed(trace, start_ps, end_ps=None, *, rebase=True):
        end_ps, waves = end_ps or trace.end_ps, {}
        for pin, wave in trace.waves.items():
            inside = wave.split(end_ps)[0].split(start_ps + 1)[1]
            whole = Wave.join([Wave.of([start_ps], [PinWindow(0, wave).level(start_ps)]), inside])
            waves[pin] = Wave(whole.times - start_ps * rebase, whole.values)
        return Trace(waves, end_ps - start_ps * rebase)


@dataclass
class Result:
    status: int
    out: str
    err: str

    def __getitem__(self, key):
        assert self.status != 2, self.err
        return json.loads(self.out)[key]

    def values(self, lane=0):
        return [latch["values"] for latch in self["latches"] if latch["lane"] == lane]

    def rules(self, *severities):
        return {f["rule"] for f in self["findings"] if f["severity"] in (severities or ("error", "warning"))}

    @property
    def refusal(self):
        """The one line of a run that could not go on."""
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1), self
        return self.err


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)


@pytest.fixture
def driver():
    return Driver


@pytest.fixture
def frames():
    """Three frames for two chips."""
    return [[(129 * channel + 1000 * frame) % 4096 for channel in range(32)] for frame in range(3)]


@pytest.fixture
def good(frames):
    return Driver().show(*frames).take()


@pytest.fixture
def check(capfd):
    def run(path, *flags, chip="tlc5940", text=False):
        status = main(["check", str(path), "--chip", chip, *map(str, flags), *([] if text else ["--json"])])
        return Result(status, *capfd.readouterr())

    return run


@pytest.fixture
def shared():
    if not (SHARED / "waveforms").is_dir():
        pytest.skip("the sample waveforms are not beside the checkout")
    return SHARED
