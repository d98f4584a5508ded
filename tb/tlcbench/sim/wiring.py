"""Finds the signals of a user's design that go to a chip's pins."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from cocotb.triggers import First

from tlcmodels.pins import Pin, Role

Connection = Any
"""A handle, a signal's name, a level to tie an input to, a list of these (least significant first), or None."""


class Level(str):
    """One tied bit of a bus."""

    _path = value = property(str.__str__)


class Bundle:
    """Separate signals that act as one bus."""

    def __init__(self, bits: Sequence[Any]) -> None:
        self._bits = bits[::-1]
        self._path = f"{{{', '.join(bit._path for bit in self._bits)}}}"

    def __len__(self) -> int:
        return sum(map(len, self._bits))

    @property
    def value_change(self) -> First:
        return First(*(bit.value_change for bit in self._bits if not isinstance(bit, Level)))

    @property
    def value(self) -> Any:
        return "".join(str(bit.value) for bit in self._bits)

    @value.setter
    def value(self, value: Any) -> None:
        text = f"{value:0{len(self)}b}" if isinstance(value, int) else str(value)
        for bit in self._bits:
            bit.value, text = text[: len(bit)], text[len(bit) :]


def wire(
    scope: Any, chip_pins: Mapping[str, Pin], prefix: str, given: Mapping[str, Connection]
) -> tuple[dict[str, Any], dict[str, int]]:
    """The handle of each connected pin, and the level of each tied one."""
    given = {name.lower(): connection for name, connection in given.items()}
    if unknown := given.keys() - chip_pins.keys():
        raise ValueError(f"the chip has no pin {', '.join(sorted(unknown))}; it has {', '.join(chip_pins)}")
    names = {str(name).lower(): name for name in scope._keys()}

    def look_up(connection: Connection) -> Any:
        if isinstance(connection, list | tuple):
            return Bundle([Level(int(bit)) if isinstance(bit, int) else look_up(bit) for bit in connection])
        if not isinstance(connection, str):
            return connection
        if connection not in names.values() and connection.lower() not in names:
            raise ValueError(f"{scope._path} has no signal {connection!r}")
        return scope[connection if connection in names.values() else names[connection.lower()]]

    handles, tied = {}, {}
    for name, pin in chip_pins.items():
        connection = given[name] if name in given else _by_name(pin, prefix.lower(), names)
        if connection is None and pin.role is not Role.OUTPUT:
            if pin.default is None:
                raise ValueError(
                    f"{scope._path} has no signal for {name.upper()} (looked for {prefix}{name}); "
                    f'give prefix=, or pins={{"{name}": dut.your_signal}}'
                )
            connection = pin.default
        if isinstance(connection, int):
            tied[name] = int(connection)
        elif connection is not None:
            handles[name] = handle = look_up(connection)
            if len(handle) != pin.width:
                hint = "; for parallel chains give lanes=" if len(handle) > pin.width else ""
                raise ValueError(f"{handle._path} has {len(handle)} bit(s), but {name.upper()} has {pin.width}{hint}")
    return handles, tied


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
