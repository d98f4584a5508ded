"""Finds the signals of a user's design that go to a chip's pins."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import cocotb
from cocotb.handle import ArrayObject, HierarchyArrayObject, HierarchyObject, ValueObjectBase

from tlcmodels import ChipModel
from tlcmodels.pins import Pin, Role

from ..pin_spec import NOT_CONNECTED, ROW_PORT, Bits, NoSuchSignal, parse_connection, parse_level, pin_named
from .bundle import Bundle
from .drivers import Driver
from .signals import children, path_of
from .vpi import Direction, direction

Connection = Any
"""A handle, text as `check --pin` takes it, a level, a list of these (least significant first), or None."""
Parts = list[Bits[Any] | int]
_SCOPES = (HierarchyObject, HierarchyArrayObject)


@dataclass
class Wiring:
    handles: dict[str, Any] = field(default_factory=dict)
    """For each connected pin, what a `HandleTap` watches or drives."""
    tied: dict[str, int] = field(default_factory=dict)
    description: list[str] = field(default_factory=list)


def wire(scope: Any, chip_pins: Mapping[str, Pin], prefix: str, given: Mapping[str, Connection]) -> Wiring:
    design, wiring = _Design(scope), Wiring()
    given = _by_pin(given, chip_pins)
    read: dict[tuple[Any, int], str] = {}
    # Inputs come first, so that no output is put on one of their signals.
    for name, pin in sorted(chip_pins.items(), key=lambda item: item[1].role is Role.OUTPUT):
        connection = _plain(given[name], pin) if name in given else _by_name(pin, prefix.lower(), design.names)
        if connection is None and pin.role is not Role.OUTPUT:
            if pin.default is None:
                raise ValueError(
                    f"{path_of(scope)} has no signal for {name.upper()} (looked for {prefix}{name}); "
                    f'give prefix=, or pins={{"{name}": dut.your_signal}}'
                )
            connection = pin.default
        if connection is None:
            continue
        parts = design.parts(connection)
        label = ",".join(str(p) if isinstance(p, int) else "~" * p.inverted + p.label for p in parts)
        signals = [part for part in parts if isinstance(part, Bits)]
        bits = [(part.signal, part.low + bit) for part in signals for bit in range(part.width)]
        if pin.role is Role.OUTPUT and len(signals) < len(parts):
            raise ValueError(f"{name.upper()} is an output and cannot be tied")
        if pin.role is Role.OUTPUT and (why := _driven(signals, [read[bit] for bit in bits if bit in read])):
            if name in given:
                raise ValueError(f"{name.upper()} cannot drive {label}, which {why}")
            wiring.description.append(f"{name.upper()} not connected, as {label} {why}")
            continue
        wiring.description.append(f"{name.upper()}={label}")
        if not isinstance(connection, int):
            _require_width(pin, parts, label)
        if not signals:
            wiring.tied[name] = sum(level << bit for bit, level in enumerate(parts) if isinstance(level, int))
        elif pin.role is Role.OUTPUT:
            wiring.handles[name] = Driver(name, signals, open_drain=pin.open_drain, guessed=name not in given)
        else:
            whole = len(parts) == 1 and not signals[0].inverted and signals[0].width == len(signals[0].signal)
            wiring.handles[name] = signals[0].signal if whole else Bundle(parts)
            read.update(dict.fromkeys(bits, name))
    return wiring


def find_row_select(scope: Any, make: Callable[..., ChipModel], prefix: str, given: Mapping[str, Connection]) -> str:
    """The kind of row switch that the design has the signals for."""
    shifts = any(pin_named(name, make(row_select="shift").pins) in ROW_PORT for name in given)
    for kind in ("lines", "shift", "address"):
        with suppress(ValueError):
            wire(scope, make(row_select=kind).pins, prefix, given)
            return kind
    # Wiring it again says what is missing.
    return "shift" if shifts else "lines"


def _by_pin(given: Mapping[str, Connection], chip_pins: Mapping[str, Pin]) -> dict[str, Connection]:
    if unknown := [typed.lower() for typed in given if not pin_named(typed, chip_pins)]:
        hint = "; for a matrix give rows=" * any(name.startswith("row") for name in unknown)
        raise ValueError(f"the chip has no pin {', '.join(sorted(unknown))}; it has {', '.join(chip_pins)}{hint}")
    return {pin_named(typed, chip_pins) or typed: connection for typed, connection in given.items()}


def _plain(connection: Connection, pin: Pin) -> Connection:
    """A level or "none" as text is the same as the thing itself."""
    if not isinstance(connection, str):
        return connection
    level = parse_level(connection, pin)
    return level if level is not None else None if connection.lower() == NOT_CONNECTED else connection


def _driven(signals: Sequence[Bits[Any]], readers: Sequence[str]) -> str:
    """Why the design must be driving these."""
    if readers:
        return f"is the chip's {readers[0].upper()}"
    is_output = any(direction(path_of(part.signal)) is Direction.OUTPUT for part in signals)
    return "is an output of the design" * is_output


def _require_width(pin: Pin, parts: Parts, label: str) -> None:
    if (width := sum(1 if isinstance(part, int) else part.width for part in parts)) != pin.width:
        hint = "; for parallel chains give lanes=" if width > pin.width else ""
        if pin.name == "row":
            hint = f", or {(pin.width - 1).bit_length()} as an address"
        raise ValueError(f"{label} has {width} bit(s), but {pin.name.upper()} has {pin.width}{hint}")


class _Design:
    def __init__(self, scope: Any) -> None:
        self._scope = scope
        self.names = {name.lower(): name for name in children(scope)}

    def parts(self, connection: Connection) -> Parts:
        if isinstance(connection, list | tuple):
            return [part for item in connection for part in self.parts(item)]
        if isinstance(connection, int):
            return [int(connection)]
        if not isinstance(connection, str):
            return self._of_handle(connection)
        try:
            return parse_connection(connection, self._find)
        except NoSuchSignal as error:
            raise ValueError(f"{path_of(self._scope)} has no signal {str(error)!r}") from None

    def _of_handle(self, handle: Any) -> Parts:
        """A simulator may hand out a bit of a vector and yet not tell of its changes, so the vector is taken."""
        path = path_of(handle)
        if re.search(r"\[-?\d+\]$", path):
            with suppress(ValueError):
                return parse_connection(path, self._find)
        return [_whole(handle)]

    def _find(self, text: str) -> Bits[Any] | None:
        """By its path from the scope or from the top, or by any end of that."""
        if handle := [child for name, child in children(self._scope).items() if name == text]:
            return _whole(handle[0])
        if re.search(r"[,:~!]", text):
            return None
        steps = re.findall(r"[^./\[\]]+", text)
        top = path_of(cocotb.top).lower()
        found = _follow(self._scope, steps) or (
            _follow(cocotb.top, steps[1:]) if steps[:1] and steps[0].lower() == top else []
        )
        if not found and steps and not text.endswith("]"):
            found = [handle for scope in _scopes_in(self._scope) for handle in _follow(scope, steps)]
        if len(found) > 1:
            raise ValueError(f"{text!r} could be {' or '.join(map(path_of, found[:8]))}; name one of them")
        return _whole(found[0]) if found else None


def _whole(handle: Any) -> Bits[Any]:
    if not isinstance(handle, ValueObjectBase) or isinstance(handle, ArrayObject) or not hasattr(handle, "__len__"):
        raise ValueError(f"{path_of(handle)} is not a logic signal")
    whole = Bits(handle, path_of(handle), len(handle))
    declared = getattr(handle, "range", None)
    return (
        replace(whole, indices=(declared.left, declared.right)) if declared and len(declared) == whole.width else whole
    )


def _follow(handle: Any, steps: Sequence[str]) -> list[Any]:
    """What lies at the end of a path, in its own letter case if that matters. A vector's bits are not followed."""
    for step in steps:
        if isinstance(handle, ArrayObject) and re.fullmatch(r"-?\d+", step) and int(step) in handle.range:
            handle = handle[int(step)]
            continue
        inside = children(handle) if isinstance(handle, _SCOPES) else {}
        names = [step] if step in inside else [name for name in inside if name.lower() == step.lower()]
        if not names:
            return []
        handle = inside[names[0]]
    return [handle]


def _scopes_in(scope: Any) -> Iterator[Any]:
    for child in children(scope).values():
        if isinstance(child, _SCOPES):
            yield child
            yield from _scopes_in(child)


def _by_name(pin: Pin, prefix: str, names: Mapping[str, str]) -> Connection:
    def found(*spellings: str) -> list[str]:
        stems = dict.fromkeys((prefix, f"{prefix}_") if prefix else ("",))
        return [names[stem + name] for stem in stems for name in spellings if stem + name in names]

    # An output is driven, so it is never guessed from a loose alias such as `err`.
    candidates = found(pin.name) or (found(*pin.aliases) if pin.role is not Role.OUTPUT else [])
    if len(candidates) > 1:
        raise ValueError(
            f'{pin.name.upper()} could be {" or ".join(candidates)}; choose with pins={{"{pin.name}": ...}}'
        )
    if candidates or pin.width == 1:
        return candidates[0] if candidates else None
    # Numbered bits make a bus. Those that an optional bus lacks take their defaults.
    bits = [found(f"{pin.name}{bit}", f"{pin.name}_{bit}") for bit in range(pin.width + 1)]
    if not bits[0] and all(bits[1:]):
        bits = bits[1:]
    if not (all(bits[: pin.width]) if pin.default is None else any(bits)):
        return None
    return [own[0] if own else (pin.default or 0) >> bit & 1 for bit, own in enumerate(bits[: pin.width])]
