"""Builds a C file for PicoRV32, with any RISC-V gcc."""

import shutil
import struct
import subprocess
import sys
from pathlib import Path

from tlcbench.integrations import INCLUDE_DIR

HERE = Path(__file__).resolve().parent
LEDS_BASE = 0x8000_0000
PREFIXES = ["riscv64-linux-gnu-", "riscv64-unknown-elf-", "riscv32-unknown-elf-", "riscv-none-elf-"]
PREFIX = next((prefix for prefix in PREFIXES if shutil.which(f"{prefix}gcc")), None)
FLAGS = "-march=rv32im -mabi=ilp32 -O2 -Wall -Wextra -Werror -ffreestanding -fno-pic -nostdlib -static"


def build(folder, source=HERE / "main.c", defines=()):
    """Writes firmware.hex into the folder, and returns its words."""
    if PREFIX is None:
        sys.exit("There is no RISC-V gcc. On Debian or Ubuntu: sudo apt-get install gcc-riscv64-linux-gnu")
    folder.mkdir(parents=True, exist_ok=True)
    program, image = folder / "firmware.elf", folder / "firmware.bin"
    options = [*FLAGS.split(), "-Wl,--build-id=none", "-T", HERE / "link.ld", "-I", INCLUDE_DIR, "-o", program]
    options += [f"-D{define}" for define in (f"LEDS_BASE={LEDS_BASE:#x}", *defines)]
    subprocess.run([f"{PREFIX}gcc", *options, HERE / "start.S", source], check=True)
    subprocess.run([f"{PREFIX}objcopy", "-O", "binary", program, image], check=True)
    words = [word for (word,) in struct.iter_unpack("<I", image.read_bytes())]
    (folder / "firmware.hex").write_text("@0\n" + "".join(f"{word:08x}\n" for word in words))
    return words
