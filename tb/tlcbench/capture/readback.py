"""The chips' recorded outputs: decoded into status, and compared with what the model's healthy chips put out."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from tlcmodels import NS, UNKNOWN, US, ChipModel, Rule, Severity, Trace, Update
from tlcmodels.links import Link
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_CHANGES, NO_TIMES, Ints, X, all_x, to_bits

from .opening import Opening
from .wires import some

MAX_STATUS = 1000
_SOURCE = "recorded output"
SOUT_MISMATCH = Rule(
    "sout-mismatch",
    Severity.ERROR,
    _SOURCE,
    "the chips do not hold what was sent",
    "check the number of chips, the wires between them, and that the output recorded is the last chip's",
)
STATUS_MISMATCH = Rule(
    "status-mismatch",
    Severity.WARNING,
    _SOURCE,
    "a broken chain, or dot correction other than the model assumes",
    "check the chain, and the level given for the pin that chooses the source of dot correction",
)
FLAG_RAISED = Rule("flag-raised", Severity.WARNING, _SOURCE, "a chip reports a fault", "read its status")
PROBE_MID_CHAIN = Rule(
    "probe-mid-chain",
    Severity.NOTE,
    _SOURCE,
    "none if the probe is between two chips; if not, the first values sent fall off the end of the chain",
    "probe the last chip's output, or tell the driver the true number of chips",
)
_ALARMS = {
    "lod": (
        "open LED on channel",
        Rule("open-led", Severity.WARNING, _SOURCE, "a dark LED", "check it and its supply"),
    ),
    "tef": (
        "overheating in chip",
        Rule("over-temperature", Severity.WARNING, _SOURCE, "a hot chip", "lower the current or the LED supply"),
    ),
}
_NO_STATUS = 1 << 60
_LOST = -1
_SLOWEST_OUTPUT_PS = 2 * US
_SLOWEST_DATA_PS = 50 * NS
_LEAST_ECHOED_CHANGES = 4
_MOST_CHIPS_TRIED = 64


def chips_before_probe(opening: Opening, chain: int) -> int:
    """How many chips the data has passed when it shows on a recorded output, if fewer than all. Otherwise 0."""
    outputs = opening.trace.waves
    for load in [load for load in opening.loads if load.link.output in outputs][:4]:
        shown = PinWindow(X, outputs[load.link.output or ""].settled(X)).just_before(load.edges)
        for chips in (chain, *range(1, min(chain, _MOST_CHIPS_TRIED))):
            delay = chips * load.link.depth
            sent, echo = load.bits[1:-delay], shown[delay + 1 :]
            moves = np.count_nonzero(np.diff(sent))
            if moves >= _LEAST_ECHOED_CHANGES and np.count_nonzero(sent != echo) <= moves // 8:
                return chips % chain
    return 0


class Readback:
    """Adds its findings to the model's. The model must have `fast_outputs`, to be ready before any real chip."""

    def __init__(self, model: ChipModel, recorded: Collection[str], probed: ChipModel | None = None) -> None:
        """`probed` stands in for the model's data outputs, where the probe is not at the end of the chain."""
        self._model, self._probed = model, probed
        links = [link for link in model.links if link.output in recorded]
        self._ports = [_Port(model, link, (probed or model).chain) for link in links]
        if probed:
            message = (
                f"{(links[0].output or '').upper()} fits {probed.chain} chip(s) of {model.chain}: "
                "either the probe is early, or the chain is shorter than the driver thinks"
            )
            model.findings.add(PROBE_MID_CHAIN, 0, message)
        outputs = [name for name in recorded if name not in model.inputs]
        self._flags = [name for name in outputs if model.pins[name].width == 1 and all(x.output != name for x in links)]
        self._moved_ps = dict.fromkeys(self._flags, -_SLOWEST_OUTPUT_PS)
        self._seen = {name: model.tied.get(name, all_x(pin.width)) for name, pin in model.pins.items()}
        self._expected = {name: all_x(model.pins[name].width) for name in outputs}

    @property
    def compared(self) -> int:
        return sum(port.compared for port in self._ports)

    @property
    def status(self) -> list[dict[str, object]]:
        """Each packet that differs from its lane's last one."""
        return [packet for port in self._ports for packet in port.packets]

    def add(self, trace: Trace, update: Update) -> None:
        if not self._expected:
            return
        outputs = update.outputs
        if self._probed:
            early = self._probed.feed(trace).outputs
            outputs = {
                name: (outputs if name in self._flags else early).get(name, NO_CHANGES) for name in self._expected
            }
        seen = {n: PinWindow(level, trace.waves.get(n, NO_CHANGES).settled(level)) for n, level in self._seen.items()}
        expected = {n: PinWindow(level, outputs.get(n, NO_CHANGES)) for n, level in self._expected.items()}
        self._seen = {name: window.after for name, window in seen.items()}
        self._expected = {name: window.after for name, window in expected.items()}
        for port in self._ports:
            port.add(seen, expected, trace.gaps)
        for name in self._flags:
            self._compare_flag(name, seen[name], expected[name], trace.end_ps)

    def _compare_flag(self, name: str, seen: PinWindow, expected: PinWindow, end_ps: int) -> None:
        """Each level that the pin takes, where the model's has been steady for longer than any delay."""
        moves = np.concatenate(([self._moved_ps[name]], expected.changes))
        self._moved_ps[name] = int(moves[-1])
        settled = seen.times + self._model.resolution_ps + 2 * NS
        steady = (moves[moves.searchsorted(settled, "right") - 1] <= seen.times - _SLOWEST_OUTPUT_PS) & (
            settled < end_ps
        )
        if len(wrong := np.flatnonzero(steady & (seen.values ^ expected.at(settled) == 1) & (seen.values <= 1))):
            message = f"{name.upper()} went to {seen.values[wrong[0]]}, which it does not on healthy chips"
            self._model.findings.add(FLAG_RAISED, int(seen.times[wrong[0]]), message, len(wrong))

    def close(self) -> None:
        for port in self._ports:
            port.end_packet()


class _Port:
    """One link's output. What a clock edge brings out is read just before the next edge."""

    def __init__(self, model: ChipModel, link: Link, chips: int) -> None:
        self._model, self._link = model, link
        self.compared = 0
        self.packets: list[dict[str, object]] = []
        self._length = link.depth * chips
        self._field_at = np.array([*_field_names(link) * chips, ""])
        self._is_alarm = np.isin(self._field_at, list(_ALARMS))
        self._edge_ps = 0
        self._place = _NO_STATUS
        self._next_place: int | None = None
        self._bits = np.full((model.pins[link.output or ""].width, self._length), UNKNOWN)
        self._packet_ps: int | None = None
        self._last: dict[int, object] = {}

    def add(self, seen: Mapping[str, PinWindow], expected: Mapping[str, PinWindow], gaps: Sequence[int]) -> None:
        link = self._link
        assert link.output
        edges, falls = link.edges(seen), seen[link.latch].falls if link.status else NO_TIMES
        got, wanted = (to_bits(pins[link.output].just_before(edges), len(self._bits)) for pins in (seen, expected))
        if self._model.resolution_ps:
            # Under a fast clock, a change in the edge's own sample may come from this edge or the one before.
            close = np.diff(edges, prepend=self._edge_ps) < _SLOWEST_DATA_PS + self._model.resolution_ps
            got[close & (got != to_bits(seen[link.output].at(edges), len(got)))] = UNKNOWN
            self._edge_ps = int(edges.max(initial=self._edge_ps))
        chosen = link.selected(seen, edges)
        # After a gap, nobody knows which bit of status is showing.
        places = np.where(link.selected(seen, falls), 0, _NO_STATUS).tolist()
        events = sorted([*zip(falls.tolist(), places, strict=True), *((gap, _LOST) for gap in gaps)])
        bounds = [0, *edges.searchsorted([time for time, _ in events]).tolist(), len(edges)]
        restarts = [None, *(place for _, place in events)]
        for start, end, restart in zip(bounds, bounds[1:], restarts, strict=False):
            if restart == _LOST:
                self.end_packet()
                self._place, self._next_place = _NO_STATUS, None
            elif restart is not None:
                self._next_place = restart
            if start < end and self._next_place is not None:
                # The edge that loads status still shows the last bit from before.
                self._read(edges, got, wanted, start + np.flatnonzero(chosen[start : start + 1]))
                self.end_packet()
                self._place, self._next_place, start = self._next_place, None, start + 1
            self._read(edges, got, wanted, start + np.flatnonzero(chosen[start:end]))

    def _read(self, edges: Ints, got: Ints, wanted: Ints, at: Ints) -> None:
        if not len(at):
            return
        places = np.minimum(self._place + np.arange(len(at), dtype=np.int64), self._length)
        edges, got, wanted, inside = edges[at], got[:, at], wanted[:, at], places < self._length
        if places[0] == 0:
            self._packet_ps = int(edges[0])
        self._place += len(at)
        self._bits[:, places[inside]] = got[:, inside]
        comparable = (wanted >= 0) & (got >= 0) & ~self._is_alarm[places]
        self.compared += int(comparable.sum())
        if not (differs := comparable & (got != wanted)).any():
            return
        in_status = self._field_at[places] != ""
        for rule, wrong in ((SOUT_MISMATCH, differs & ~in_status), (STATUS_MISMATCH, differs & in_status)):
            if wrong.any():
                clock, lane = np.argwhere(wrong.T)[0]
                pin = f"{self._link.output}".upper() + f"[{lane}]" * (len(wrong) > 1)
                message = f"{pin} was {got[lane, clock]} where the model gives {wanted[lane, clock]}"
                self._model.findings.add(rule, int(edges[clock]), message, int(wrong.sum()))

    def end_packet(self) -> None:
        if self._packet_ps is None or not self._link.status:
            return
        for lane, stream in enumerate(self._bits):
            fields = vars(self._link.status(stream))
            for name, (what, rule) in _ALARMS.items():
                if name in fields and len(raised := np.flatnonzero(fields[name] == 1) + lane * len(fields[name])):
                    self._model.findings.add(rule, self._packet_ps, f"status shows {what} {some([*map(str, raised)])}")
            packet = {name: [None if v < 0 else v for v in values.tolist()] for name, values in fields.items()}
            if packet != self._last.get(lane) and len(self.packets) < MAX_STATUS:
                self._last[lane] = packet
                self.packets.append({"time_ns": self._packet_ps / NS, "lane": lane, **packet})
        self._bits[:] = UNKNOWN
        self._packet_ps = None


def _field_names(link: Link) -> list[str]:
    """The part of the status that each of a chip's bits belongs to, found by decoding that bit alone."""
    if not link.status:
        return [""] * link.depth
    decoded = (vars(link.status(bits)) for bits in np.eye(link.depth, dtype=np.int64))
    return [next((name for name, values in fields.items() if values.any()), "") for fields in decoded]
