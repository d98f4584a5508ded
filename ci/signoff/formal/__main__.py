"""Formal proofs, their covers, and planted bugs that they must notice."""

from ..stage import main
from . import run

main("formal", run)
