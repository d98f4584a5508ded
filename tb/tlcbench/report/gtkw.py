"""Writes the GTKWave save file that goes with a VCD of ours."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import log2
from pathlib import Path
from string import ascii_lowercase
from typing import Any

from vcd.gtkw import GTKWColor, GTKWSave

from ..files import output_file
from .recording import Recording

_MAX_CHIPS_SHOWN = 8
_WAVE_PIXELS = 1100


def write_gtkw(path: Path, recording: Recording, vcd_name: str, inputs: Iterable[Path] = ()) -> None:
    """`vcd_name` is the name of the VCD, which lies in the same folder. The view opens on the whole run."""
    model = recording.model
    widths = recording.pins | recording.extra | recording.model_signals
    inputs = list(inputs)
    filters = {signal: _write_labels(path, signal, names, inputs) for signal, names in recording.labels.items()}
    with output_file(path, inputs) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        save = GTKWSave(file)

        def group(
            title: str, signals: Iterable[str], color: str, *, closed: bool = False, numbers: str = "dec"
        ) -> None:
            if not (members := list(signals)):
                return
            with save.group(title, closed=closed):
                for signal in members:
                    bits = f"[{widths[signal] - 1}:0]" if widths[signal] > 1 else ""
                    name = signal.rpartition(".")[2]
                    alias = name if signal in recording.extra or signal in recording.findings else name.upper()
                    full_name = f"{recording.scope}.{signal}{bits}"
                    save.trace(full_name, alias, GTKWColor[color], numbers, translate_filter_file=filters.get(signal))

        save.dumpfile(vcd_name, abspath=False)
        save.savefile(path.name, abspath=False)
        save.timestart(0)
        save.size(1400, 900)
        firsts = list(recording.findings.values())
        marker = firsts[0] if firsts else recording.first_latch_ps
        # GTKWave shows 2**-zoom time units in 200 pixels.
        zoom = -log2(max(recording.end_ps, 1000) * 200 / _WAVE_PIXELS)
        lettered: dict[str, Any] = dict(zip(ascii_lowercase, firsts, strict=False))
        save.zoom_markers(zoom, -1 if marker is None else marker, **lettered)
        save.signals_width(250)
        save.sst_expanded(False)
        group("Findings", recording.findings, "red")
        group(f"{model.name.upper()} pins", recording.pins, "green", numbers="hex")
        # All but the first start closed, so that the light is on the first screen.
        for index, scope in enumerate(dict.fromkeys(signal.rpartition(".")[0] for signal in recording.extra)):
            members = (s for s in recording.extra if s.rpartition(".")[0] == scope)
            group(scope.capitalize() or "Other", members, "normal", closed=index > 0)
        latched = {register: recording.register(register) for register in model.latched}
        outputs = recording.outputs
        for chip in range(min(model.chips, _MAX_CHIPS_SHOWN)):
            own = f"model.chip{chip}."
            group(f"Chip {chip} light", (s for s in outputs if s.startswith(own)), "yellow", closed=chip > 0)
            for register, signals in latched.items():
                group(f"Chip {chip} {register}", (s for s in signals if s.startswith(own)), "orange", closed=True)
        group("Model's outputs", (s for s in recording.model_signals if s.count(".") == 1), "violet", numbers="hex")


def _write_labels(save_path: Path, signal: str, names: Mapping[int, str], inputs: list[Path]) -> str:
    path = save_path.with_suffix(f".{signal}.txt")
    with output_file(path, inputs) as scratch:
        scratch.write_text("".join(f"{value} {name}\n" for value, name in names.items()), encoding="utf-8")
    return path.name
