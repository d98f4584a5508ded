"""The first Python that a simulator runs. Collecting garbage among the imports would nearly double their time."""

import gc
import os
from importlib import import_module


def start() -> None:
    gc.disable()
    del os.environ["PYGPI_USERS"]
    try:
        import_module("pygpi.entry").load_entry()
    finally:
        gc.freeze()
        gc.enable()
