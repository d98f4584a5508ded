"""Whether the signals fit another chip than the one that was asked for."""

from __future__ import annotations

from contextlib import suppress

from tlcmodels import CHIPS
from tlcmodels.registry import family_name

from ..diagnosis import rules, thresholds
from ..errors import InputError
from ..report import Report
from .preparation import Settings, readings_of, sockets_of
from .probing import stretches
from .readers.source import Source, Tap
from .reading import follow
from .wiring import Wiring, find_wirings

_FEW_SIGNALS = 16
_BUSY_CHANGES = 1000
"""A signal with more in the first stretch of a file is no bystander."""


def suggest_chip(source: Source, settings: Settings, report: Report, wiring: Wiring) -> None:
    """Names a chip whose pins the signals fit far better: with no fault, and with fewer left over or missing."""
    taps = [Tap(signal.net, 0, signal.width) for signal in source.signals if 0 < signal.width <= _FEW_SIGNALS]
    if settings.pins or len(taps) > _FEW_SIGNALS:
        return
    stretch, _ = next(stretches(source, taps))
    busy = {key for key, wave in next(stretch.read(taps)).waves.items() if len(wave) > _BUSY_CHANGES}

    def misfits(own: Wiring) -> int:
        used = {tap.key for wire in own.wires.values() for tap in wire.taps}
        return len(busy - used) + len(own.claims)

    faults = [fault for fault in report.diagnosis.faults if fault.kind != "wiring"]
    if not (busy - {tap.key for wire in wiring.wires.values() for tap in wire.taps} or (faults and wiring.claims)):
        return
    for chip in dict.fromkeys(map(family_name, CHIPS)):
        with suppress(InputError):
            others = Settings(chip=chip, keep_latches=False)
            other = find_wirings(stretch, sockets := sockets_of(others), {})[0][0]
            is_better = chip != family_name(settings.chip) and not misfits(other) and other.cost < thresholds.MISFIT
            if (
                is_better
                and not (theirs := follow(stretch, readings_of(stretch, sockets, other, others)[0], others)[0]).cause
            ):
                message = f"the signals fit {theirs.model.chain} × {chip.upper()} with no fault and none left over"
                found = rules.finding(rules.OTHER_CHIP, 0, message, f"if that is the chip, give --chip {chip}")
                summary = f"the signals fit a {chip.upper()} better than a {report.model.name.upper()}"
                explains = {finding.name for finding in report.findings}
                report.examination.suspects.insert(0, rules.Suspect(found, "capture", summary, explains))
                return
