"""Plants seeded random bugs in the Verilog, and counts how many the tests catch."""

from ..stage import main
from . import run

if __name__ == "__main__":
    main("mutation", run)
