"""The changes that mutmut's operators make to a Python file.

mutmut's own runner changes only the bodies of functions, and the datasheets' tables are not in functions.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate
from textwrap import indent

import libcst as cst
from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

from ..mutation.sample import Edit


def edits(text: str) -> Iterator[Edit]:
    wrapper = MetadataWrapper(cst.parse_module(text), unsafe_skip_copy=True)
    places = wrapper.resolve(WhitespaceInclusivePositionProvider)
    line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    nodes = list(_behaviour(wrapper.module))
    in_prose = {inner for node in nodes if _is_prose(node) for inner in _behaviour(node)}
    for node in nodes:
        for kind, operator, mutate in mutation_operators:
            for mutated in mutate(node) if isinstance(node, kind) else ():
                ends = places[node].start, places[node].end
                start, end = (line_starts[place.line - 1] + place.column for place in ends)
                new = wrapper.module.code_for_node(mutated)
                if isinstance(node, cst.Match):  # The one statement that is changed whole; it comes unindented.
                    new = indent(new, re.findall(r"(?m)^( *)match ", text[start:end])[0])
                if not _only_wording(node, mutated, operator, node in in_prose):
                    yield Edit(operator, start, end, new)


def _is_prose(node: cst.CSTNode) -> bool:
    """A string with a space in its own text."""
    if isinstance(node, cst.ConcatenatedString):
        return _is_prose(node.left) or _is_prose(node.right)
    if isinstance(node, cst.FormattedString):
        return any(isinstance(part, cst.FormattedStringText) and " " in part.value for part in node.parts)
    return isinstance(node, cst.SimpleString) and " " in node.value


def _only_wording(node: cst.CSTNode, mutated: cst.CSTNode, operator: str, in_prose: bool) -> bool:
    """Prose is changed, dropped or replaced whole, or something's letters are changed inside it. Its numbers count."""
    if _is_prose(node) or (in_prose and "string" in operator):
        return True
    if isinstance(node, cst.Call) and isinstance(mutated, cst.Call) and mutated.func is node.func:
        lost = [argument.value for argument in node.args if not any(argument.value is a.value for a in mutated.args)]
        return bool(lost) and all(map(_is_prose, lost))
    return isinstance(node, cst.Assign | cst.AnnAssign) and node.value is not None and _is_prose(node.value)


def _behaviour(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    """Leaves out types, imports and decorators."""
    if isinstance(node, (cst.Annotation, cst.Import, cst.ImportFrom, cst.Decorator, cst.BaseParenthesizableWhitespace)):
        return
    yield node
    for child in node.children:
        yield from _behaviour(child)
