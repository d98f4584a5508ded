"""Writes the part of each Verilog model that comes from the Python model's tables: its pins, limits and rules."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from tlcbench.sources import HDL
from tlcmodels import CHIPS, ChipModel, Severity, model_class
from tlcmodels.pins import Pin
from tlcmodels.registry import family_name
from tlcmodels.timing import Event, Limit

PLAIN = {"rises": "rose", "falls": "fell", "changes": "changed"}
NAME_LENGTH = 12
_ASCII = str.maketrans({"§": "section ", "×": "x", "µ": "u", "↑": " rise", "↓": " fall", "–": "-"})

Setting = tuple[str, bool]
"""A variant, and whether it is one of a chain."""

_HEAD = """\
// Made by `make generate` from the tables of the Python model. Do not edit.
// The pins of {chip}_model, as levels and edges of the current step, and the checks on them.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN
// verilator lint_off WIDTH

module {chip}_checks #(
    parameter [8*16-1:0] VARIANT = "{chip}",
    parameter CHAIN = 1,
    parameter STOP_ON_ERROR = 0,
    parameter FAULTS = 1
) (
{ports}
    input wire [FAULTS-1:0] faults,
    output wire step,
    output wire [31:0] errors
);
"""
_TASKS = """
  task error(input [8*24-1:0] rule, input [8*96-1:0] message);
    inputs.report.post(now, rule, message);
  endtask

  task refuse(input [8*96-1:0] message);
    inputs.report.refuse(message);
  endtask

  // These pins matter from now on. One that has never had a level is reported.
  task require(input [PINS-1:0] needed);
    inputs.needed = inputs.needed | needed;
  endtask

  task wake_at(input [63:0] at);
    inputs.wake_at(at);
  endtask

  task summary;
    begin
      require({PINS{1'b1}});
      inputs.check_pins;
      report_errors;
      inputs.report.summary;
    end
  endtask

  // At a latch. `depth` is the clocks for one chip, and `floated` says that `data` was X or Z for a latched bit.
  task check_frame(input integer clocks, input integer depth, input floated, input [PINS-1:0] data);
    reg [8*96-1:0] message;
    reg is_short;
    begin
      is_short = clocks != 0 && clocks < CHAIN * depth;
      if (is_short) begin
        $sformat(message, "latched after %0d clocks, needs %0d for %0d chip(s)", clocks, CHAIN * depth, CHAIN);
        error("short-frame", message);
      end
      // After a short frame, the unknown bits may be the previous chip's own.
      if (floated && !(is_short && CHAIN > 1)) inputs.latched_unknown = inputs.latched_unknown | data;
    end
  endtask

  task miss(input integer limit, input [63:0] since);
    {missed[limit], missed_since[limit]} = {1'b1, since};
  endtask

  task post_misses;
    integer limit;
    reg [8*24-1:0] rule;
    reg [8*40-1:0] first, second;
    reg [63:0] least;
    reg [8*96-1:0] message;
    for (limit = 0; (missed >> limit) != 0; limit = limit + 1)
      if (missed[limit]) begin
        missed[limit] = 1'b0;
        describe(limit, rule, first, second, least);
        $sformat(message, "%0s %0.3f ns before %0s, needs %0.3f ns", first, (now - missed_since[limit]) / 1000.0,
                 second, least / 1000.0);
        inputs.report.post(missed_since[limit], rule, message);
      end
  endtask

  task report_errors;
    while (inputs.report.taken != inputs.report.posted)
      inputs.report.take(source(inputs.report.rules[inputs.report.taken]));
  endtask

endmodule

// verilator lint_restore
`resetall
"""


def _text(text: str, room: int = 80) -> str:
    """A Verilog string, for a variable of `room` characters."""
    plain = text.translate(_ASCII).replace('"', "'")
    if not plain.isascii() or len(plain) > room:
        raise ValueError(f"a Verilog model has room for {room} ASCII characters, not for {text!r}")
    return f'"{plain}"'


def _name(text: str) -> str:
    return text.replace("-", "_")


def _signal(event: Event) -> str:
    """High in the step in which the event happens. The model sets those that depend on its state."""
    return f"{event.pin}_{PLAIN[event.kind]}" if event.kind in PLAIN else _name(event.kind)


class _Family:
    """A chip and its variants, alone and in a chain."""

    def __init__(self, chip: str) -> None:
        self.chip = chip
        self.variants = [name for name in CHIPS if family_name(name) == chip]
        self.models: dict[Setting, ChipModel] = {
            (name, chained): model_class(name)(chain=1 + chained) for name in self.variants for chained in (False, True)
        }
        self.pins = {name: pin for model in self.models.values() for name, pin in model.inputs.items()}
        self.limits: dict[tuple[str, str, str], dict[Setting, Limit]] = {}
        for setting, model in self.models.items():
            for limit in model.limits:
                if limit.rule.severity is Severity.ERROR:
                    key = limit.rule.name, _signal(limit.first), _signal(limit.second)
                    self.limits.setdefault(key, {})[setting] = limit

    def choice(self, values: Mapping[Setting, str], absent: str = "0") -> str:
        """An expression that has each setting's value."""

        def of(variant: str) -> str:
            alone, chained = (values.get((variant, each), absent) for each in (False, True))
            return alone if alone == chained else f"(CHAIN > 1 ? {chained} : {alone})"

        usual = of(self.chip)
        others = [f"IS_{_name(name).upper()} ? {of(name)} : " for name in self.variants if of(name) != usual]
        return "".join([*others, usual])

    def bits(self) -> list[Pin]:
        return [pin for pin in self.pins.values() for _ in range(pin.width)]

    def mask(self, names: Iterable[str]) -> str:
        chosen = set(names)
        return " | ".join(name.upper() for name in self.pins if name in chosen) or "0"


def _pins(family: _Family) -> Iterator[str]:
    for name in family.variants:
        yield f"localparam IS_{_name(name).upper()} = VARIANT == {_text(name)};"
    known = " || ".join(f"IS_{_name(name).upper()}" for name in family.variants)
    yield f"initial if (!({known})) refuse({_text('VARIANT must be one of ' + ', '.join(family.variants))});"
    yield 'initial if (CHAIN < 1) refuse("CHAIN must be 1 or more");'
    yield ""
    yield f"localparam PINS = {len(family.bits())};"
    yield "wire [FAULTS+PINS-1:0] levels, was, is;"
    yield "wire [63:0] now;"
    yield "wire [FAULTS-1:0] faults_is = is[PINS+:FAULTS];"
    yield "wire faults_moved = was[PINS+:FAULTS] !== faults_is;"
    yield "assign levels[PINS+:FAULTS] = faults;"
    low = 0
    for name, pin in family.pins.items():
        part, vector = f"[{low}+:{pin.width}]", f"[{pin.width - 1}:0] " if pin.width > 1 else ""
        has = {setting: name for setting, model in family.models.items() if name in model.inputs}
        yield ""
        yield f"localparam [PINS-1:0] {name.upper()} = {len(family.bits())}'h{(1 << pin.width) - 1 << low:x};"
        yield f"assign levels{part} = {family.choice(has)};"
        yield f"wire {vector}{name}_was = was{part}, {name}_is = is{part};"
        yield f"wire {name}_moved = {name}_was !== {name}_is;"
        yield f"wire {name}_known = ^{name}_is !== 1'bx;"
        toggled = f" || (|({name}_was ^ {name}_is)) === 1'b1" if pin.width > 1 else ""
        yield f"wire {name}_changed = {name}_moved && ^{name}_was !== 1'bx{toggled};"
        if pin.width == 1:
            pair = f"{{{name}_was, {name}_is}}"
            yield f"wire {name}_rose = {pair} === 2'b01, {name}_fell = {pair} === 2'b10;"
        low += pin.width


def _inputs(family: _Family) -> Iterator[str]:
    names = [pin.name.upper() for pin in family.bits()]
    data = {link.data for model in family.models.values() for link in model.links}
    yield f"localparam [PINS-1:0] DATA = {family.mask(data)};"
    yield ""
    yield f"function [8*{NAME_LENGTH}-1:0] padded(input [8*{NAME_LENGTH}-1:0] name);"
    yield "  padded = name;"
    yield "endfunction"
    yield ""
    yield "tlc_model_inputs #("
    yield "    .PINS(PINS),"
    yield "    .FAULTS(FAULTS),"
    yield "    .NAMES({"
    padded = [f"padded({_text(name, NAME_LENGTH)})" for name in reversed(names)]
    yield ",\n  ".join("      " + ", ".join(padded[at : at + 5]) for at in range(0, len(padded), 5))
    yield "    }),"
    yield "    .DATA(DATA),"
    for parameter, level in (("HIGH_PULSES", 1), ("LOW_PULSES", 0)):
        yield f"    .{parameter}({family.mask(name for name, pin in family.pins.items() if level in pin.pulses)}),"
    yield "    .STOP_ON_ERROR(STOP_ON_ERROR)"
    yield ") inputs (.levels(levels), .was(was), .is(is), .now(now), .step(step), .errors(errors));"


def _rules(family: _Family) -> Iterator[str]:
    sources: dict[str, dict[Setting, str]] = {}
    for setting, model in family.models.items():
        for rule in model.rules:
            if rule.severity is Severity.ERROR:
                sources.setdefault(rule.name, {})[setting] = _text(rule.source)
    rules: dict[str, list[str]] = {}
    for name, by_setting in sources.items():
        rules.setdefault(family.choice(by_setting, next(iter(by_setting.values()))), []).append(_text(name, 24))
    (commonest, _), *others = sorted(rules.items(), key=lambda item: -len(item[1]))
    yield "// Where each rule is written."
    yield "function [8*80-1:0] source(input [8*24-1:0] rule);"
    yield "  case (rule)"
    yield from (f"    {', '.join(names)}: source = {source};" for source, names in others)
    yield f"    default: source = {commonest};"
    yield "  endcase"
    yield "endfunction"


def _table(family: _Family) -> Iterator[str]:
    yield "// The least time of each limit in picoseconds, less what a frequency is allowed; 0 where it does not apply."
    yield f"localparam LIMITS = {len(family.limits)};"
    for index, ((rule, first, second), limits) in enumerate(family.limits.items()):
        least = family.choice({key: f"64'd{x.min_ps - x.allowance_ps}" for key, x in limits.items()}, "64'd0")
        yield f"localparam [63:0] LEAST_{index} = {least};  // {rule}: {first} to {second}"
    yield ""
    yield "task describe(input integer limit, output [8*24-1:0] rule, output [8*40-1:0] first,"
    yield "              output [8*40-1:0] second, output [63:0] least);"
    yield "  case (limit)"
    for index, ((rule, _, _), limits) in enumerate(family.limits.items()):
        columns = {
            "first": {key: _text(x.first.text, 40) for key, x in limits.items()},
            "second": {
                key: _text("it did again" if x.first == x.second else x.second.text, 40) for key, x in limits.items()
            },
            "least": {key: f"64'd{x.min_ps}" for key, x in limits.items()},
        }
        yield f"    {index}: begin"
        yield f"      rule = {_text(rule)};"
        for column, values in columns.items():
            yield f"      {column} = {family.choice(values, next(iter(values.values())))};"
        yield "    end"
    yield "    default: {rule, first, second, least} = 0;"
    yield "  endcase"
    yield "endtask"


def _arrival(event: Event) -> str:
    """When a pin that leaves X or Z begins the event's intervals."""
    arrived = f"(inputs.arrived & {event.pin.upper()}) != 0"
    if event.out_of_x is None:
        return arrived
    return " || ".join(f"{arrived} && {event.pin}_is === 1'b{level}" for level in event.out_of_x)


def _check(family: _Family) -> Iterator[str]:
    every = [limit for limits in family.limits.values() for limit in limits.values()]
    picked = dict.fromkeys(_signal(e) for x in every for e in (x.first, x.second) if e.kind not in PLAIN)
    firsts = dict.fromkeys(first for _, first, second in family.limits if first != second)
    seconds = dict.fromkeys(second for _, _, second in family.limits)
    if picked:
        yield "// Events that depend on the chip's state. The model sets them, and `check` clears them."
        yield from (f"reg {name} = 0;" for name in picked)
        yield ""
    yield "// When each event last began an interval, and last ended one. 0 is never."
    yield from (f"reg [63:0] {name}_began = 0;" for name in firsts)
    yield from (f"reg [63:0] {name}_ended = 0;" for name in seconds)
    yield "reg [LIMITS-1:0] missed = 0;"
    yield "reg [63:0] missed_since[0:LIMITS-1];"
    yield ""
    yield "// The model calls it at the end of each step. An interval has neither of its events within it."
    yield "task check;"
    yield "  begin"
    yield "    inputs.check;"
    yield "    if (inputs.arrived != 0) begin"
    for name, arrival in dict.fromkeys((_signal(x.first), _arrival(x.first)) for x in every if x.first != x.second):
        if arrival:
            yield f"      if ({arrival}) {name}_began = now;"
    yield "    end"
    yield from (f"    if ({name}) {name}_began = now;" for name in firsts)
    for name in seconds:
        yield f"    if ({name}) begin"
        for index, (_, first, second) in enumerate(family.limits):
            if second == name:
                since, after = (f"{name}_ended", "0") if first == name else (f"{first}_began", f"{name}_ended")
                yield f"      if (now < {since} + LEAST_{index}) if ({since} > {after}) miss({index}, {since});"
        yield f"      {name}_ended = now;"
        yield "    end"
    if picked:
        yield f"    {{{', '.join(picked)}}} = 0;"
    yield "    if (missed != 0) post_misses;"
    yield "    report_errors;"
    yield "  end"
    yield "endtask"


def checks_module(chip: str) -> str:
    family = _Family(chip)
    widths = {name: f"[{pin.width - 1}:0] " if pin.width > 1 else "" for name, pin in family.pins.items()}
    ports = "\n".join(f"    input wire {width}{name}," for name, width in widths.items())
    parts = (part(family) for part in (_pins, _inputs, _rules, _table, _check))
    body = [f"  {line}".rstrip() for part in parts for line in ("", *part)]
    return _HEAD.format(chip=chip, ports=ports) + "\n".join(body) + "\n" + _TASKS


def stale_checks(hdl: Path = HDL) -> dict[Path, str]:
    """What should stand beside each hand-written model, where it does not."""
    chips = [name for name in CHIPS if (hdl / "models" / f"{name}_model.v").exists()]
    wanted = {hdl / "models" / f"{chip}_checks.v": checks_module(chip) for chip in chips}
    return {path: text for path, text in wanted.items() if not path.exists() or path.read_text("utf-8") != text}


if __name__ == "__main__":
    for path, text in stale_checks().items():
        path.write_text(text, encoding="utf-8")
        print(f"wrote {path.relative_to(HDL.parent)}")
