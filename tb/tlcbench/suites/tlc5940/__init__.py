"""The closed-loop tests of tlc5940_ctrl. Importing this package does not import cocotb, so `rates` is cheap to use."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..suite import Suite


def suite(chip: str) -> Suite:
    from .cases import build

    return build(chip)
