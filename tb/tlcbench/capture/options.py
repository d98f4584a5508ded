"""A model's own options, from text."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from math import isfinite

from tlcmodels import ChipModel

from ..errors import InputError

_TRUTH = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}


def model_options(chip: type[ChipModel], given: Mapping[str, str]) -> dict[str, object]:
    """What every model has is set by flags of its own, or worked out."""
    common = {option.name for option in fields(ChipModel)}
    kinds = {option.name: str(option.type) for option in fields(chip) if option.name not in common}
    options = {}
    for typed, text in given.items():
        name = typed.lower().replace("-", "_")
        if name not in kinds:
            raise InputError(f"{chip.name} has no option {typed!r}; it has {', '.join(kinds) or 'none'}")
        try:
            options[name] = _convert(kinds[name], text)
        except (KeyError, ValueError):
            raise InputError(f"the option {name} takes {kinds[name].removesuffix(' | None')}, not {text!r}") from None
    return options


def _convert(kind: str, text: str) -> object:
    if kind.startswith("bool"):
        return _TRUTH[text.lower()]
    if kind.startswith("int"):
        return _whole(text)
    if kind.startswith("float"):
        if not isfinite(float(text)):
            raise ValueError(text)
        return float(text)
    if kind.startswith("Sequence[int]"):
        return [_whole(item) for item in text.split(",")]
    return tuple(text.split(",")) if kind.startswith("tuple[str") else text


def _whole(text: str) -> int:
    if abs(int(text)) >= 1 << 60:
        raise ValueError(text)
    return int(text)
