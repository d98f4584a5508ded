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
    for node in _behaviour(wrapper.module):
        for kind, operator, mutate in mutation_operators:
            for mutated in mutate(node) if isinstance(node, kind) else ():
                ends = places[node].start, places[node].end
                start, end = (line_starts[place.line - 1] + place.column for place in ends)
                new = wrapper.module.code_for_node(mutated)
                if isinstance(node, cst.Match):  # The one statement that is changed whole; it comes unindented.
                    new = indent(new, re.findall(r"(?m)^( *)match ", text[start:end])[0])
                yield Edit(operator, start, end, new)


def _behaviour(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    """Leaves out types, imports, decorators and prose. A string with a space in it is prose."""
    if isinstance(node, (cst.Annotation, cst.Import, cst.ImportFrom, cst.Decorator, cst.BaseParenthesizableWhitespace)):
        return
    if isinstance(node, cst.SimpleString) and " " in node.value:
        return
    yield node
    for child in node.children:
        yield from _behaviour(child)
