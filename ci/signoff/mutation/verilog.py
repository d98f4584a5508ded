"""Every small change that can be made to a Verilog file, found from its tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..verilog_text import without_proofs
from .sample import Edit

_IGNORED = re.compile(r'//.*|/\*[\s\S]*?\*/|\(\*\s[\s\S]*?\*\)|`.*|"[^"]*"|@\s*\*')
_TOKEN = re.compile(r"\d*'[bdh][\da-f_]+|\d+\.\d+|[\w$]+|[=!]==|[<>=!]=|&&|\|\||<<|>>|~\^|[+-]:|\S", re.IGNORECASE)
_DECLARES = {"input", "output", "reg", "wire", "integer", "genvar", "function", "parameter", "localparam"}
_SWAPS = {
    "+": "-", "-": "+", "*": "+", "/": "*", "%": "/", "<<": ">>", ">>": "<<",
    "&&": "||", "||": "&&", "&": "|", "|": "&", "^": "|", "~^": "^",
    "==": "!=", "!=": "==", "<": "<=", "<=": "<", ">": ">=", ">=": ">", "!": "", "~": "",
}  # fmt: skip
_DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


class Tokens:
    def __init__(self, text: str) -> None:
        self.code = _IGNORED.sub(lambda found: " " * len(found[0]), without_proofs(text))
        self._found = list(_TOKEN.finditer(self.code))
        self.words = [found[0] for found in self._found]

    def scan(self, start: int, stops: tuple[str, ...] = (), step: int = 1) -> int:
        """The first of `stops` outside brackets, or else the bracket that encloses `start`."""
        at, depth = start, 0
        while depth or self.words[at] not in stops:
            depth += step * _DEPTH.get(self.words[at], 0)
            if depth < 0:
                break
            at += step
        return at

    def edit(self, operator: str, first: int, last: int, new: str) -> Edit:
        """`{}` in `new` stands for what was there."""
        start, end = self._found[first].start(), self._found[last].end()
        return Edit(operator, start, end, new.format(self.code[start:end]))


def edits(text: str, *, is_top: bool) -> Iterator[Edit]:
    tokens = Tokens(text)
    words, statement_end = tokens.words, -1
    for at in _logic(tokens, is_top):
        word = words[at]
        if word in ("=", "<=") and at > statement_end and _is_assignment(tokens, at):
            statement_end = tokens.scan(at, (";", ","))
            yield from _assignment(tokens, at, statement_end)
        elif word in _SWAPS:
            yield tokens.edit("operator", at, at, _SWAPS[word])
        elif word[0].isdigit() or word[0] == "'":
            yield from (tokens.edit("constant", at, at, other) for other in _neighbours(word))
        elif word in ("if", "?"):
            if word == "if":
                first, end = at + 2, tokens.scan(at + 2)
            else:
                first, end = tokens.scan(at - 1, ("=", "<=", ",", "?", ":"), -1) + 1, at
            yield from (tokens.edit("condition", first, end - 1, level) for level in ("1'b0", "1'b1"))
        elif word.islower() and {"&&", "||"} & set(words[at - 1 : at + 2]) and words[at - 1] != "!":
            yield tokens.edit("inversion", at, at, "!{}")


def _logic(tokens: Tokens, is_top: bool) -> Iterator[int]:
    """Leaves out invariants, widths, loop headers, lint's `unused` wires, and defaults that the instance overrides."""
    words, at = tokens.words, 0
    while at < len(words):
        word = words[at]
        if word in _DECLARES:
            end = tokens.scan(at, ("=", ";", ","))
            overridden = word == "parameter" and not is_top and words[end + 2] in (",", ")")
            at = tokens.scan(end, (";", ",")) if overridden or words[end - 1].startswith("unused") else end
        elif word == "for":
            at = tokens.scan(at + 2)
        elif (word == "[" and words[tokens.scan(at + 1, (":",))] == ":") or word in ("+:", "-:"):
            at = tokens.scan(at + 1)
        else:
            yield at
            at += 1


def _target(tokens: Tokens, at: int) -> int:
    """Where the left side of the assignment at `at` begins."""
    at -= 1
    while tokens.words[at] == "]":
        at = tokens.scan(at - 1, step=-1) - 1
    return tokens.scan(at - 1, step=-1) if tokens.words[at] == "}" else at


def _is_assignment(tokens: Tokens, at: int) -> bool:
    return tokens.words[at] == "=" or tokens.words[tokens.scan(at, (";",))] == ";"


def _assignment(tokens: Tokens, at: int, end: int) -> Iterator[Edit]:
    first = _target(tokens, at)
    clocked = tokens.words[at] == "<="
    if clocked:
        yield tokens.edit("dropped", first, end - 1, "")
    is_constant = end == at + 2 and tokens.words[at + 1][0].isdigit()
    if not is_constant and not tokens.words[first].isupper():
        yield tokens.edit("inversion", at + 1, end - 1, "~({})")


def _neighbours(number: str) -> list[str]:
    """One more and one less; of a literal with a base, its lowest bit flipped, or any one binary digit."""
    if "." in number:
        return [str(float(number) + 1)]
    if "'" not in number:
        return [str(value) for value in (int(number) + 1, int(number) - 1) if value >= 0]
    split = number.index("'") + 2
    head, digits = number[:split], number[split:].replace("_", "")
    places = range(len(digits)) if head[-1] == "b" else [len(digits) - 1]
    return [f"{head}{digits[:at]}{int(digits[at], 16) ^ 1:x}{digits[at + 1 :]}" for at in places]
