"""Results kept in the build folder, under a hash of everything that they depend on."""

from __future__ import annotations

import fcntl
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from tlcbench.files import output_file

from .sample import digest

T = TypeVar("T")


def content(files: Iterable[Path]) -> str:
    return digest([(file.name, file.read_bytes()) for file in sorted(files)])


def cached(folder: Path, key: object, compute: Callable[[], T]) -> T:
    """Nothing is kept if `compute` raises. A worker that wants what another is computing waits for it."""
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / f"{digest(key)}.json"
    with file.with_suffix(".lock").open("w") as lock:
        fcntl.lockf(lock, fcntl.LOCK_EX)
        if not file.exists():
            text = json.dumps(compute())
            with output_file(file) as scratch:
                scratch.write_text(text)
    result: T = json.loads(file.read_text())
    return result
