"""Bus accesses, and what docs/buses.md says of each for one build."""

from __future__ import annotations

from dataclasses import dataclass

from ...controllers.host_port import Command, Select
from ...controllers.registers import Register, register_map
from ...uvm.target import Target

ALL_BYTES = 0b1111
ADDRESS_BITS = 19
OPTIONS = ("STREAM", "EEPROM", "BUS_WAIT", "READ_BACK", "TEST_ANY_ROW")
"""The parameters that FORMAT repeats."""
LED_BANKS = {"CHIP_LEDS": 0, "CHIP_LEDS_16": 16, "CHIP_LEDS_32": 32, "CHIP_LEDS_48": 48}
"""The first output in each register."""


@dataclass(frozen=True)
class Access:
    address: int
    data: int | None = None
    """None reads."""
    strobe: int = ALL_BYTES
    too_early: bool = False
    """The test has made sure that the controller cannot take it yet."""

    def __str__(self) -> str:
        if self.data is None:
            return f"the read of {self.address:#07x}"
        return f"the write of {self.data:#010x} to {self.address:#07x} with strobes {self.strobe:04b}"


@dataclass(frozen=True)
class Answer:
    error: bool
    data: int = 0


def address_of(name: str, index: int = 0) -> int:
    return register_map()[name].offset + 4 * index


def setting(name: str, **fields: int) -> Access:
    return Access(address_of(name), register_map()[name].pack(**fields))


class Layout:
    """The register map, cut down to the words that a target has."""

    def __init__(self, target: Target) -> None:
        self._target = target
        self.reads_back = bool(target.parameters["READ_BACK"])
        self.words = {name: target.chips if r.index else 1 for name, r in register_map().items()}
        self.words |= {s.name: target.planes[s].size if s in target.planes else 0 for s in Select}
        self.words |= {name: 0 for name, first in LED_BANKS.items() if first >= target.channels_per_chip}

    def find(self, address: int) -> tuple[Register, int] | None:
        """The register, and the index in it."""
        for name, register in register_map().items():
            if 0 <= (index := (address - register.offset) // 4) < self.words[name]:
                return register, index
        return None

    def value_bytes(self, select: Select) -> int:
        """The strobes that a value needs."""
        return 0b11 if select in self._target.planes and self._target.planes[select].bits > 8 else 0b01

    def refuses(self, access: Access) -> bool:
        if access.too_early or not (found := self.find(access.address)):
            return True
        register = found[0]
        if self.reads_back and register.name in Select.__members__:
            return False
        if access.data is None:
            return register.access == "w"
        if register.name in Select.__members__:
            needed = self.value_bytes(Select[register.name])
            return access.strobe & needed not in (0, needed)
        if register.name == "COMMAND" and access.strobe & 1 and self._target.parameters.get("EEPROM"):
            fields = register.unpack(access.data)
            has_key = access.strobe >> 2 == 0b11 and fields["KEY"] == register.fields["KEY"].values["EEPROM"]
            return fields["CODE"] == Command.PROGRAM_EEPROM and not has_key
        return register.access == "r"

    def description(self) -> dict[str, dict[str, int]]:
        """What the registers that describe the build should read."""
        target = self._target
        bits = {select: target.planes[select].bits if select in target.planes else 0 for select in Select}
        wider = type(target)(target.chip, {"CHIPS": 2}).planes.get(Select.BRIGHTNESS)
        bits[Select.GRAYSCALE] %= 16
        channels = 0 if target.channels_per_chip == 16 else target.channels_per_chip
        version = 1 if (channels, target.data_bits, target.brightness_groups) == (0, 12, 1) else 2
        return {
            "ID": {"PART": int(target.folder.removeprefix("tlc"), 16), "VERSION": version},
            "GEOMETRY": {"CHIPS": target.chain, "LANES": target.lanes, "ROWS": target.rows, "CHIP_CHANNELS": channels},
            "FORMAT": {
                **dict(zip(("GS_BITS", "DC_BITS", "BC_BITS", "DIVIDER_BITS"), bits.values(), strict=True)),
                "BC_PER_CHIP": wider is not None and wider.size > 1,
                "BC_LAST_GROUP": target.brightness_groups - 1,
                "GAMMA": target.parameters["GAMMA_X100"] > 0,
                **{name: target.parameters.get(name, 0) for name in OPTIONS},
            },
        }
