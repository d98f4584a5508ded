"""Writing output without harming what is already there."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from .errors import InputError

_NO_ROOM = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)


def is_disk_full(error: OSError) -> bool:
    return error.errno in _NO_ROOM


@contextmanager
def naming_full_disk(path: Path | str) -> Iterator[None]:
    """The system's error for a write that found no room does not say which file it was."""
    try:
        yield
    except OSError as error:
        if not is_disk_full(error):
            raise
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def from_here(path: Path | str) -> Path:
    """As a user in the working folder would type it. Links are kept, as a virtual environment's Python is one."""
    whole = Path(os.path.abspath(path))
    return whole.relative_to(Path.cwd()) if Path.cwd() in whole.parents else whole


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path] = ()) -> None:
    """Refuses, before any work is done, an output that is an input, another output or a folder."""
    taken = [(path, "the input") for path in inputs]
    for path in filter(None, outputs):
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        for other, what in taken:
            if path.resolve() == other.resolve() or (path.exists() and other.exists() and path.samefile(other)):
                raise InputError(f"will not write {path}: it is also {what}")
        taken.append((path, "another output"))


@contextmanager
def output_file(path: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Yields a scratch path, which replaces `path` only once it has been written whole."""
    check_outputs([path], inputs)
    if path.exists() and not path.is_file():
        with naming_full_disk(path):
            yield path  # A device or a pipe cannot be replaced.
        return
    target = path.resolve()
    scratch = target.with_name(f".{target.stem}.{os.getpid()}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch()
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    try:
        with naming_full_disk(path):
            yield scratch
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def copy_into(folder: Path, files: Mapping[str, bytes], *, force: bool) -> str:
    """Writes all of them, or none if one is there with other content. Returns what it did, in words."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"cannot copy to {folder}: it is not a folder")
    check_outputs(folder / name for name in files)
    stale = [
        name for name, text in files.items() if not (folder / name).is_file() or (folder / name).read_bytes() != text
    ]
    if (differing := [name for name in stale if (folder / name).exists()]) and not force:
        raise InputError(
            f"nothing was copied: {folder} has a different {', '.join(differing)}; --force replaces what differs"
        )
    for name in stale:
        with output_file(folder / name) as scratch:
            scratch.write_bytes(files[name])
    return f"{len(stale)} copied, {len(files) - len(stale)} up to date"
