"""Findings become a cause and a verdict. It knows the chips only through their models."""

from .verdict import Cause, Doubt, Verdict

__all__ = ["Cause", "Doubt", "Verdict"]
