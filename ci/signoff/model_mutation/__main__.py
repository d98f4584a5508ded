"""Plants seeded random bugs in the Python models, and counts how many their tests catch."""

from ..stage import main
from . import run

if __name__ == "__main__":
    main("model_mutation", run)
