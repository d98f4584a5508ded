"""Controllers, models and a checker for TI's LED drivers."""

from __future__ import annotations

import argparse
import io
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from ..errors import InputError
from ..files import is_disk_full

# Each is a module here with add_arguments() and run(). Only the chosen one is imported, so `check` never loads cocotb.
COMMANDS = {
    "sim": "run the regression of the controllers against the models",
    "waves": "run one test of the regression and open it in GTKWave",
    "play": "show frames or a picture through the real controller and the model",
    "check": "check a waveform or a logic-analyser capture",
    "coverage": "merge what your tests reached of the datasheets",
    "plan": "work out a design's clocks, rates, resistor and heat, and print its Verilog",
    "hdl": "list or copy a controller's Verilog",
    "decoder": "list or copy the protocol decoders for PulseView and sigrok-cli",
}
_EXIT_STATUS = (
    "Exit status: 0 no error found, 1 an error found, 2 could not run or could not read the input, "
    "3 inconclusive: the waveform cannot tell."
)
_VIRTUAL_TERMINAL_PROCESSING = 4


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    signals: list[int] = []
    try:
        with _interruptible(signals):
            _prepare_streams()
            status = _run(words)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        _discard_output()
        return 2
    except (InputError, OSError) as error:
        print(f"tlcbench: {_as_text(_explain(error), words)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("tlcbench: interrupted", file=sys.stderr)
        return 128 + (signals[0] if signals else signal.SIGINT)


def _run(words: list[str]) -> int:
    # No command multiplies large matrices, and NumPy's idle threads would spin for a fifth of a second.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    parser = argparse.ArgumentParser(prog="tlcbench", description=__doc__, epilog=_EXIT_STATUS)
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if words[:1] == [name]:
            module = import_module(f"{__package__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    args, unknown = parser.parse_known_args(words)
    if unknown:
        parser.error(_as_text(f"unrecognized arguments: {' '.join(unknown)}", words))
    if args.version:
        print("tlcbench", import_module("importlib.metadata").version("tlcbench"))
        return 0
    if args.command is None:
        parser.print_help(sys.stderr)
        return 2
    return int(args.run(args))


def _prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    if sys.platform == "win32" and sys.stdout.isatty():
        import ctypes
        import msvcrt

        # The classic console prints colour codes as text until it is told to follow them.
        console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdout.fileno())), ctypes.c_ulong()
        if ctypes.windll.kernel32.GetConsoleMode(console, ctypes.byref(mode)):
            ctypes.windll.kernel32.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL_PROCESSING)


def _discard_output() -> None:
    """Python would try again to write it as it exits, and print that failure."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _explain(error: InputError | OSError) -> str:
    if not isinstance(error, OSError) or not is_disk_full(error) or error.filename:
        return str(error)
    try:
        print(flush=True)
    except OSError:
        _discard_output()
        return f"cannot write the standard output: {error.strerror}"
    return f"cannot write a working file in the build folder or the temporary folder: {error.strerror}"


@contextmanager
def _interruptible(received: list[int]) -> Iterator[None]:
    """SIGTERM and SIGHUP unwind as Ctrl-C does, so that scratch files go and tools are ended."""

    def interrupt(number: int, _: object) -> None:
        received.append(number)
        # A second request to terminate would cut the cleaning up short. A second Ctrl-C is meant to.
        if len(received) == 1 or number == signal.SIGINT:
            raise KeyboardInterrupt

    usual = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
    ours = threading.current_thread() is threading.main_thread()
    defaults = (signal.SIG_DFL, signal.default_int_handler)
    before = {
        number: signal.signal(number, interrupt) for number in usual if ours and signal.getsignal(number) in defaults
    }
    try:
        yield
    except Exception as error:
        if received:  # NumPy turns an interrupted import into an ImportError.
            raise KeyboardInterrupt from error
        raise
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _as_text(message: str, words: list[str]) -> str:
    """A file's name must neither steer the terminal nor start a line. A tool's log keeps its lines."""

    def escaped(text: str, kept: str = "") -> str:
        return "".join(c if c.isprintable() or c in kept else c.encode("unicode_escape").decode() for c in text)

    for part in (part for word in words for part in re.split("[/=]", word) if not part.isprintable()):
        message = message.replace(part, escaped(part))
    return escaped(message, "\n\t")
