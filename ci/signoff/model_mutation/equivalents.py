"""Mutants that cannot change what a model does: a few kinds, and those that equivalent.toml records one by one."""

from __future__ import annotations

import ast
import sys
from pathlib import Path

from ..mutation.sample import Mutant

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

RECORD = Path(__file__).with_name("equivalent.toml")


def recorded(path: Path = RECORD) -> dict[str, str]:
    """Each one's reason, by its name. An entry is the name and then, for the reader, the change."""
    groups = tomllib.loads(path.read_text("utf-8")).get("equivalent", [])
    return {entry.split()[0]: group["reason"] for group in groups for entry in group["mutants"]}


def kind_of(mutant: Mutant) -> str | None:
    """Why every change of this kind is equivalent, if it is."""
    argument = None
    if mutant.edit.operator == "argument.removal":
        old, new = (
            ast.parse(f"({text})", mode="eval").body
            for text in (mutant.original[mutant.edit.start : mutant.edit.end], mutant.edit.new)
        )
        assert isinstance(old, ast.Call) and isinstance(new, ast.Call)
        argument = next(iter(_arguments(old) - _arguments(new)), None)
        called = ast.unparse(old.func)
        has_values = called == "np.array" and isinstance(old.args[0], ast.List) and bool(old.args[0].elts)
        if argument in ("np.int64", "dtype=np.int64") and (called in ("np.arange", "np.full") or has_values):
            return "int64 is NumPy's default for whole numbers, except on the 32-bit systems for which it is named"
    if argument == "strict=True" or mutant.original.endswith("strict=", 0, mutant.edit.start):
        return "zip's check is an assertion on lengths that are equal"
    return None


def _arguments(call: ast.Call) -> set[str]:
    return {*map(ast.unparse, call.args), *map(ast.unparse, call.keywords)}
