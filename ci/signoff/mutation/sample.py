"""Mutants, and the order in which they are drawn."""

from __future__ import annotations

import hashlib
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..stage import commit


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


class Edit(NamedTuple):
    operator: str
    start: int
    end: int
    new: str


@dataclass(frozen=True)
class Mutant:
    name: str
    """A hash of the file's name, the line's text and the change, so an edit to another line leaves it alone."""
    file: str
    """From the checkout's root."""
    original: str
    edit: Edit

    @property
    def text(self) -> str:
        return self.original[: self.edit.start] + self.edit.new + self.original[self.edit.end :]

    @property
    def line(self) -> int:
        return self.original.count("\n", 0, self.edit.start) + 1

    def __str__(self) -> str:
        before = self.original[: self.edit.start].rpartition("\n")[2][-50:]
        after = self.original[self.edit.end :].partition("\n")[0][:30]
        change = f"{before}«{self.original[self.edit.start : self.edit.end]} → {self.edit.new}»{after}"
        return f"{self.name} {self.file}:{self.line}: {' '.join(change.split())}"


def mutants_of(file: str, text: str, edits: Iterable[Edit]) -> Iterator[Mutant]:
    lines = text.split("\n")
    seen: Counter[tuple[str, ...]] = Counter()
    for edit in sorted(edits, key=lambda edit: edit.start):
        line = lines[text.count("\n", 0, edit.start)]
        what = (file, edit.operator, *("".join(part.split()) for part in (line, edit.new)))
        seen[what] += 1
        yield Mutant(digest(what, seen[what])[:8], file, text, edit)


def shuffled(mutants: Iterable[Mutant], seed: int) -> list[Mutant]:
    """Ranked by a hash of the commit, so that nobody can write tests for the sample that will judge them."""
    draw = os.environ.get("MUTATION_COMMIT") or commit()
    return sorted(mutants, key=lambda mutant: digest(draw, seed, mutant.name))
