"""The chips by name. A model is imported when it is first asked for."""

from __future__ import annotations

import re
from difflib import SequenceMatcher
from importlib import import_module
from itertools import takewhile

from .chip import ChipModel

_MODELS = {
    "tlc5940": "tlc5940.Tlc5940",
    "tlc5940-ep": "tlc5940.Tlc5940Ep",
    "tlc5941": "tlc5940.Tlc5941",
    "tlc59401": "tlc5940.Tlc59401",
    "tlc5942": "tlc5942.Tlc5942",
    "tlc5911": "tlc5911.Tlc5911",
    "tlc5920": "tlc5920.Tlc5920",
    "tlc5947": "tlc5947.Tlc5947",
    "tlc5971": "tlc5971.Tlc5971",
    "tlc59711": "tlc5971.Tlc59711",
}
CHIPS = tuple(_MODELS)


def chip_name(text: str) -> str:
    """A chip's name in any letter case, as `CHIPS` has it. An unknown one is refused with the nearest."""
    if text.lower() in _MODELS:
        return text.lower()
    typed = _part_number(text)

    def nearness(chip: str) -> tuple[int, float]:
        known = _part_number(chip)
        shared = takewhile(lambda pair: pair[0] == pair[1], zip(typed, known, strict=False))
        return len(list(shared)), SequenceMatcher(None, typed, known).ratio()

    nearest = max(CHIPS, key=nearness)
    raise ValueError(f"unknown chip {text!r}; the nearest is {nearest}; choose from {', '.join(CHIPS)}")


def family_name(chip: str) -> str:
    """The chip itself, or for a variant the chip whose logic it has."""
    return _MODELS[chip_name(chip)].partition(".")[0]


def _part_number(name: str) -> str:
    """From the first digit on, without punctuation: 5940ep."""
    return re.sub(r"^\D*|[\W_]", "", name.lower()[:40])


def model_class(chip: str) -> type[ChipModel]:
    """The model of a chip named in any letter case."""
    module, name = _MODELS[chip_name(chip)].split(".")
    found: type[ChipModel] = getattr(import_module(f"{__package__}.{module}"), name)
    return found
