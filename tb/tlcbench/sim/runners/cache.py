"""Folders of build products, named by a hash of all that went into them. Any number of processes may share them."""

from __future__ import annotations

import hashlib
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...errors import InputError

ENVIRONMENT_NAME = "TLCBENCH_CACHE"


def cache_root() -> Path:
    default = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tlcbench"
    return Path(os.environ.get(ENVIRONMENT_NAME) or default).resolve()


def cached(kind: str, ingredients: object, make: Callable[[Path], None], keep: int) -> Path:
    """The folder that `make` filled, now or earlier. The `keep` of this kind that were used last are kept."""
    shelf = cache_root() / kind
    product = shelf / hashlib.sha256(repr(ingredients).encode()).hexdigest()[:32]
    try:
        shelf.mkdir(parents=True, exist_ok=True)
        with _locked(product.with_suffix(".lock")):
            if not product.is_dir():
                # Only a whole product gets the name, so a build that was killed leaves nothing that is trusted.
                scratch = product.with_suffix(".partial")
                shutil.rmtree(scratch, ignore_errors=True)
                scratch.mkdir()
                make(scratch)
                scratch.rename(product)
                _prune(shelf, keep)
    except OSError as error:
        raise InputError(f"cannot build in {shelf}: {error}; name another folder with {ENVIRONMENT_NAME}=") from error
    return product


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    with path.open("wb") as lock:
        if sys.platform != "win32":  # Only Verilator's builds are cached, and Windows has none.
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _prune(shelf: Path, keep: int) -> None:
    # A lock is rewritten at each use. Another process may be pruning too.
    with suppress(FileNotFoundError):
        for lock in sorted(shelf.glob("*.lock"), key=lambda path: path.stat().st_mtime)[:-keep]:
            scratch = lock.with_suffix(".partial")
            shutil.rmtree(scratch, ignore_errors=True)
            with suppress(FileNotFoundError):
                lock.with_suffix("").rename(scratch)
            shutil.rmtree(scratch, ignore_errors=True)
            lock.unlink()
