"""Writes the GTKWave save file that goes with a VCD of ours."""

from __future__ import annotations

import io
import logging
import re
import zlib
from collections.abc import Iterable, Mapping
from math import log2
from pathlib import Path
from string import ascii_lowercase
from typing import Any

from vcd.gtkw import GTKWColor, GTKWSave

from ..files import check_outputs, output_file
from .recording import Recording
from .wording import printable

_MAX_CHIPS_SHOWN = 8
_WAVE_PIXELS = 1100
_MAX_BYTES = 1 << 24
_UNSTAMPED = re.compile(
    rb'\[dumpfile\] ".*"\n\[savefile\] ".*"\n\[timestart\] 0\n\[size\] 1400 900\n\*.*\n'
    rb"\[signals_width\] 250\n\[sst_expanded\] 0\n"
)
"""How a save file of the first release begins. One that GTKWave has saved again begins with a comment."""
_log = logging.getLogger(__name__)


def write_gtkw(path: Path, recording: Recording, vcd_name: str, inputs: Iterable[Path] = ()) -> None:
    """`vcd_name` is the name of the VCD, which lies in the same folder. The view opens on the whole run.

    A save file that someone else wrote or changed is kept, with a warning.
    """
    inputs = list(inputs)
    check_outputs([path], inputs)
    if path.is_file() and not _is_ours(path):
        _log.warning(
            "%s is kept, as it is not one that tlcbench wrote; remove it to get a new one", printable(str(path))
        )
        return
    # The format has no escapes, and a line of its own in a name could start a program.
    names = (vcd_name, path.name) if (both := vcd_name + path.name).isprintable() and '"' not in both else None
    if not names:
        _log.warning("%s cannot name its waveform, so give GTKWave both files", printable(str(path)))
    labels = recording.labels if names else {}
    view = _view(recording, names, {signal: _write_labels(path, signal, labels[signal], inputs) for signal in labels})
    with output_file(path, inputs) as scratch:
        scratch.write_bytes(view + _stamp(view))


def _stamp(view: bytes) -> bytes:
    return b"[*] tlcbench replaces this file only while it is unchanged: %08x\n" % zlib.crc32(view)


def _is_ours(path: Path) -> bool:
    with path.open("rb") as file:
        text = file.read(_MAX_BYTES).replace(b"\r\n", b"\n")
    view, mark, _ = text.rpartition(b"[*] tlcbench replaces")
    return text == view + _stamp(view) if mark else bool(_UNSTAMPED.match(text))


def _view(recording: Recording, names: tuple[str, str] | None, filters: Mapping[str, str]) -> bytes:
    model = recording.model
    widths = recording.pins | recording.extra | recording.model_signals
    with io.StringIO() as file:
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

        if names:
            save.dumpfile(names[0], abspath=False)
            save.savefile(names[1], abspath=False)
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
        return file.getvalue().encode()


def _write_labels(save_path: Path, signal: str, names: Mapping[int, str], inputs: list[Path]) -> str:
    path = save_path.with_suffix(f".{signal}.txt")
    with output_file(path, inputs) as scratch:
        scratch.write_text("".join(f"{value} {name}\n" for value, name in names.items()), encoding="utf-8")
    return path.name
