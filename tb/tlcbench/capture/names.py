"""How well a signal's name says that it is a chip's pin."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from tlcmodels.pins import Pin

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
_NOT_LETTER_OR_DIGIT = re.compile("[^a-z0-9]+")
_HARMLESS_ENDING = re.compile(r"\d+|[ioqrsw]|in|out|pin|pad|reg|wire|sig|net|led|tlc|d|p[a-l]|gp|gpio|io|ch")
_INVERTING_PREFIXES = ("n", "not", "inv")
_EVERYDAY_WORDS = ("clk", "clock", "data", "mode", "row", "rows", "addr", "err", "le", "din", "dout", "layer")


class Match(NamedTuple):
    pin: str
    sure: bool
    """False for a name such as sclk_count or blank_n, which is offered to the user and never taken."""
    official: bool = False
    """The datasheet's name, not an alias."""
    everyday: bool = False
    """An alias that designs use for many other things."""
    family: str = ""
    """What stands around the pin's name, which its fellow pins are likely to share."""


def match_all(names: Iterable[str], pins: Collection[Pin]) -> dict[str, Match]:
    spellings = {alias.replace("_", ""): pin.name for pin in pins for alias in (*pin.aliases, pin.name)}
    # Most of a large design's names hold no pin's at all. A mark such as # stands for an n at the end.
    marked = {alias[:-2].replace("_", "") for pin in pins for alias in (*pin.aliases, pin.name) if alias.endswith("_n")}
    likely = re.compile("|".join([*spellings, *marked]))
    kept = (name for name in names if likely.search(_NOT_LETTER_OR_DIGIT.sub("", name.lower())))
    return {name: found for name in kept if (found := _match(name, spellings))}


def _match(name: str, spellings: Mapping[str, str]) -> Match | None:
    """The pin whose name is the longest run of whole words in `name`, so that gs_clk is not taken for clk."""
    words = [word.lower() for word in _WORD.findall(name)]
    if re.search(r"^[/~!#]|[#*]$", name):
        words.append("n")
    runs = [(first, end) for first in range(min(len(words), 16)) for end in range(first + 1, min(len(words), 16) + 1)]
    found = []
    for first, end in runs:
        if (spelling := "".join(words[first:end])) in spellings:
            pin = spellings[spelling]
            sure = all(_HARMLESS_ENDING.fullmatch(word) for word in words[end:])
            sure &= not (first and words[first - 1] in _INVERTING_PREFIXES)
            official = spelling == pin.replace("_", "")
            family = "_".join([*words[:first], "*", *(word for word in words[end:] if word.isdecimal())])
            everyday = not official and spelling in _EVERYDAY_WORDS
            found.append(((not everyday, sure, len(spelling)), Match(pin, sure, official, everyday, family)))
    if found:
        return max(found)[1]
    inside = [pin for pin in dict.fromkeys(spellings.values()) if len(pin) > 3 and pin in name.lower()]
    return Match(max(inside, key=len), sure=False) if inside else None
