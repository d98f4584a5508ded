"""Writes the files that are made from the register map and from the controllers' headers."""

from __future__ import annotations

from pathlib import Path

from .register_map import c_header, docs_page, json_copy, read_map
from .tops import tops

ROOT = Path(__file__).resolve().parents[2]


def generated_files(root: Path = ROOT) -> dict[Path, str]:
    """What each one should hold."""
    bus, page = root / "hdl" / "bus", root / "docs" / "buses.md"
    registers = read_map(bus / "tlc_regs.rdl")
    return {
        bus / "tlc_regs.h": c_header(registers),
        bus / "tlc_regs.json": json_copy(registers),
        page: docs_page(registers, page.read_text(encoding="utf-8")),
        **{bus / "tops" / f"{name}.v": text for name, text in tops(root / "hdl")},
    }


def stale_files(root: Path = ROOT) -> dict[Path, str]:
    files = generated_files(root).items()
    return {path: text for path, text in files if not path.exists() or path.read_text(encoding="utf-8") != text}
