"""Runs a generator in a process of its own. Rust code may print, panic or abort on a bad file, unseen there."""

from __future__ import annotations

import faulthandler
import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Iterable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypeVar

from ...errors import InputError
from ...process import die_with_parent

T = TypeVar("T")


def isolated(produce: Callable[[], Iterable[T]], failure: str) -> Generator[T, None, None]:
    """Passes on an InputError, and raises one that says `failure` for anything else. `produce` must pickle."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=_serve, args=(produce, receiver, sender), daemon=True)
    process.start()
    sender.close()
    try:
        while True:
            try:
                item = receiver.recv()
            except (EOFError, OSError):
                raise InputError(failure) from None
            if isinstance(item, InputError):
                raise item
            if item is None:
                return
            yield item
    finally:
        process.kill()
        process.join()
        receiver.close()


def _serve(produce: Callable[[], Iterable[T]], receiver: Connection, sender: Connection) -> None:
    receiver.close()
    faulthandler.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    die_with_parent()
    os.environ["RUST_BACKTRACE"] = "0"
    with Path(os.devnull).open("wb") as log:
        for descriptor in (1, 2):
            os.dup2(log.fileno(), descriptor)
        try:
            for item in produce():
                sender.send(item)
            sender.send(None)
        except InputError as error:
            sender.send(error)
        except OSError as error:
            sender.send(InputError(str(error)))
        finally:
            os._exit(0)
