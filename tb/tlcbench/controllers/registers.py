"""The bus front ends' register map, as `make generate` took it from hdl/bus/tlc_regs.rdl."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache

from ..sources import HDL


@dataclass(frozen=True)
class Field:
    shift: int
    width: int
    reset: int | None
    values: dict[str, int]
    meaning: str

    @property
    def mask(self) -> int:
        return (1 << self.width) - 1 << self.shift


@dataclass(frozen=True)
class Register:
    name: str
    offset: int
    count: int
    index: str
    """What an array has one word for; empty for a single register."""
    access: str
    """r, w, rw, or rw1c where writing 1 clears a bit."""
    fields: dict[str, Field]

    def pack(self, **values: int) -> int:
        return sum(int(value) << self.fields[name].shift for name, value in values.items())

    def unpack(self, word: int) -> dict[str, int]:
        return {name: (word & field.mask) >> field.shift for name, field in self.fields.items()}


@cache
def register_map() -> dict[str, Register]:
    entries = json.loads((HDL / "bus" / "tlc_regs.json").read_text(encoding="utf-8"))["registers"]
    for entry in entries:
        entry["fields"] = {name: Field(**field) for name, field in entry["fields"].items()}
    return {entry["name"]: Register(**entry) for entry in entries}
