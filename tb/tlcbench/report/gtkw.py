"""Writes the GTKWave save file that goes with a VCD of ours."""

from __future__ import annotations

import io
import logging
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import log2
from pathlib import Path
from string import ascii_lowercase
from typing import Any, NamedTuple

from vcd.gtkw import GTKWColor, GTKWSave

from ..files import check_outputs, output_file
from .recording import Recording
from .wording import printable

_MAX_CHIPS_SHOWN = 8
_SIGNAL_PIXELS = 330
_WAVE_PIXELS = 1020
_MAX_BYTES = 1 << 24
_UNSTAMPED = re.compile(
    rb'\[dumpfile\] ".*"\n\[savefile\] ".*"\n\[timestart\] 0\n\[size\] 1400 900\n\*.*\n'
    rb"\[signals_width\] 250\n\[sst_expanded\] 0\n"
)
"""How a save file of the first release begins. One that GTKWave has saved again begins with a comment."""
_log = logging.getLogger(__name__)
EXPECTED = "expected"
"""The scope of extra signals that say what a pin or a register of the same name should have been."""


@dataclass(frozen=True, kw_only=True)
class View:
    """What to look at first. By default it is the whole run, with the marker on the first finding."""

    marker_ps: int | None = None
    span_ps: int = 0
    end_ps: int = 0
    """Of the waveform, if it goes on after the recording."""
    caption: Sequence[str] = ()
    channels: Sequence[int] = ()
    """Those that were wrong, in `register`."""
    register: str = ""
    design: Mapping[str, int] = field(default_factory=dict)
    """The signals of a design that the waveform also holds, its top module's first."""
    ports: Sequence[str] = ()
    """The top module's that face the host."""


class _Trace(NamedTuple):
    path: str
    alias: str
    color: str
    numbers: str


def write_gtkw(
    path: Path, recording: Recording, vcd_name: str, inputs: Iterable[Path] = (), *, view: View | None = None
) -> None:
    """`vcd_name` is the name of the VCD, which lies in the same folder.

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
    filters = {signal: _write_labels(path, signal, labels[signal], inputs) for signal in labels}
    text = _text(recording, view or View(), names, filters)
    with output_file(path, inputs) as scratch:
        scratch.write_bytes(text + _stamp(text))


def _stamp(view: bytes) -> bytes:
    return b"[*] tlcbench replaces this file only while it is unchanged: %08x\n" % zlib.crc32(view)


def _is_ours(path: Path) -> bool:
    with path.open("rb") as file:
        text = file.read(_MAX_BYTES).replace(b"\r\n", b"\n")
    view, mark, _ = text.rpartition(b"[*] tlcbench replaces")
    return text == view + _stamp(view) if mark else bool(_UNSTAMPED.match(text))


def _text(recording: Recording, view: View, names: tuple[str, str] | None, filters: Mapping[str, str]) -> bytes:
    with io.StringIO() as file:
        save = GTKWSave(file)
        if names:
            save.dumpfile(names[0], abspath=False)
            save.savefile(names[1], abspath=False)
        firsts = list(recording.findings.values())
        marker = next((each for each in (view.marker_ps, *firsts, recording.first_latch_ps) if each is not None), -1)
        span_ps = view.span_ps or max(recording.end_ps, 1000)
        # GTKWave goes back to time 0 if the view would reach past the end, where a failure often is.
        start_ps = min(marker - span_ps // 2, max(view.end_ps, recording.end_ps) - span_ps)
        save.timestart(max(0, start_ps) if view.span_ps else 0)
        save.size(1400, 900)
        lettered: dict[str, Any] = dict(zip(ascii_lowercase, firsts, strict=False))
        # GTKWave shows 2**-zoom time units in 200 pixels.
        save.zoom_markers(-log2(span_ps * 200 / _WAVE_PIXELS), marker, **lettered)
        save.signals_width(_SIGNAL_PIXELS)
        save.sst_expanded(False)
        for line in view.caption:
            save.blank(printable(line))
        for title, traces, closed in _groups(recording, view):
            if traces:
                with save.group(title, closed=closed):
                    for path, alias, color, numbers in traces:
                        labels = filters.get(path.partition(".")[2].partition("[")[0])
                        save.trace(path, alias, GTKWColor[color], numbers, translate_filter_file=labels)
        return file.getvalue().encode()


def _groups(recording: Recording, view: View) -> Iterator[tuple[str, list[_Trace], bool]]:
    """Each group's title and traces, and whether it starts closed.

    GTKWave draws an unknown value red unless its trace has a colour, so each has one. Red is kept for what is wrong.
    """
    model = recording.model
    widths = recording.pins | recording.extra | recording.model_signals

    def trace(signal: str, color: str, numbers: str = "dec", alias: str = "") -> _Trace:
        bits = f"[{widths[signal] - 1}:0]" if widths[signal] > 1 else ""
        name = signal.rpartition(".")[2]
        usual = name if signal in recording.extra or signal in recording.findings else name.upper()
        return _Trace(f"{recording.scope}.{signal}{bits}", alias or usual, color, numbers)

    def with_expected(signal: str, color: str, numbers: str = "dec", alias: str = "") -> list[_Trace]:
        twin = f"{EXPECTED}.{signal.removeprefix('model.')}"
        own = [trace(signal, color, numbers, alias)] if signal in widths else []
        return [*own, trace(twin, "violet", numbers, "  expected")] if twin in widths and own else own

    def chips(signals: Iterable[str], chip: int) -> list[str]:
        return [signal for signal in signals if signal.startswith(f"model.chip{chip}.")]

    grave = ("error", "warning")
    findings = [trace(s, "red" if s.rpartition(".")[2].startswith(grave) else "blue") for s in recording.findings]
    yield "Findings", findings, False
    modules: dict[str, list[_Trace]] = {}
    for path in view.design:
        module, _, name = path.rpartition(".")
        modules.setdefault(module, []).append(_Trace(path, name.partition("[")[0], "violet", "hex"))
    top = {each.alias: each._replace(color="green") for each in next(iter(modules.values()), [])}
    pins = []
    for pin in recording.pins:
        own, *expected = with_expected(pin, "green", "hex")
        # The design's port runs up to a failure, where the model may not have been given the last changes.
        pins += [own._replace(path=top[pin].path) if pin in top else own, *expected]
    yield f"{model.name.upper()} pins", pins, False
    wrong = []
    for chip, output in (divmod(channel, model.channels_per_chip) for channel in view.channels):
        register = f"{view.register}{output}"
        wrong += with_expected(f"model.chip{chip}.{register}", "orange", alias=f"chip {chip} {register.upper()}")
        wrong.append(trace(f"model.chip{chip}.out{output}", "yellow", alias="  light"))
    yield "Wrong channels", wrong, False
    scopes = dict.fromkeys(signal.rpartition(".")[0] for signal in recording.extra if not signal.startswith(EXPECTED))
    # All but the first start closed, so that the light is on the first screen.
    for index, scope in enumerate(scopes):
        members = [trace(s, "green") for s in recording.extra if s.rpartition(".")[0] == scope]
        if not (scope == "host" and top):
            yield scope.capitalize() or "Other", members, index > 0
    yield "Host port", [top[name] for name in view.ports if name in top], not view.caption
    latched, outputs = {register: recording.register(register) for register in model.latched}, recording.outputs
    for chip in range(min(model.chips, _MAX_CHIPS_SHOWN)):
        yield f"Chip {chip} light", [trace(s, "yellow") for s in chips(outputs, chip)], chip > 0 or bool(view.caption)
        for register, signals in latched.items():
            yield f"Chip {chip} {register}", [t for s in chips(signals, chip) for t in with_expected(s, "orange")], True
    yield "Model's outputs", [trace(s, "violet", "hex") for s in recording.model_signals if s.count(".") == 1], False
    for module, traces in modules.items():
        yield module.partition(".")[2], traces, True


def _write_labels(save_path: Path, signal: str, names: Mapping[int, str], inputs: list[Path]) -> str:
    path = save_path.with_suffix(f".{signal}.txt")
    with output_file(path, inputs) as scratch:
        scratch.write_text("".join(f"{value} {name}\n" for value, name in names.items()), encoding="utf-8")
    return path.name
