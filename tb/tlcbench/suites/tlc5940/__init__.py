"""The TLC5940's closed-loop tests."""

from .cases import build as suite

__all__ = ["suite"]
