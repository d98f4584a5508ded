"""The chips by name. A model is imported when it is first asked for."""

from __future__ import annotations

from importlib import import_module

from .chip import ChipModel

_MODELS = {
    "tlc5940": "tlc5940.Tlc5940",
    "tlc5940-ep": "tlc5940.Tlc5940Ep",
    "tlc5942": "tlc5942.Tlc5942",
    "tlc5911": "tlc5911.Tlc5911",
    "tlc5920": "tlc5920.Tlc5920",
}
CHIPS = tuple(_MODELS)


def model_class(chip: str) -> type[ChipModel]:
    """The model of a chip named in any letter case."""
    if chip.lower() not in _MODELS:
        raise ValueError(f"unknown chip {chip!r}; choose from {', '.join(CHIPS)}")
    module, name = _MODELS[chip.lower()].split(".")
    found: type[ChipModel] = getattr(import_module(f"{__package__}.{module}"), name)
    return found
