"""How much memory a controller has, as Icarus finds it in the Verilog."""

from __future__ import annotations

from dataclasses import dataclass

from ..controllers.controller import Controller
from ..controllers.elaboration import arrays
from ..controllers.parameters import divide_up

GAMMA_WORDS = 256
ICE40_SHAPES = ((256, 16), (512, 8), (1024, 4), (2048, 2))
"""The words and bits that one block RAM can have."""
MOST_IN_FLIP_FLOPS = 64
"""Bits for each block RAM that they would take. Yosys makes a memory that is no larger from flip-flops."""


@dataclass(frozen=True)
class Memory:
    bits: int
    ice40_block_rams: int
    """An estimate."""


def plan_memory(target: Controller) -> Memory:
    shapes = arrays(target)
    if target.parameters["GAMMA_X100"]:
        shapes.append((GAMMA_WORDS, target.bits))
    return Memory(sum(words * bits for words, bits in shapes), sum(_blocks(*shape) for shape in shapes))


def _blocks(words: int, bits: int) -> int:
    blocks = min(divide_up(words, depth) * divide_up(bits, width) for depth, width in ICE40_SHAPES)
    return blocks if words * bits > MOST_IN_FLIP_FLOPS * blocks else 0
