"""Where the Verilog is: inside the installed package, or beside `tb/` in a checkout."""

from __future__ import annotations

import hashlib
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
HDL = _PACKAGE / "hdl" if (_PACKAGE / "hdl").is_dir() else _PACKAGE.parents[1] / "hdl"


def digest(root: Path) -> str:
    """Tells one state of the Verilog from another."""
    found = hashlib.sha256()
    for path in sorted(root.rglob("*.v")):
        found.update(path.relative_to(root).as_posix().encode() + path.read_bytes().replace(b"\r\n", b"\n"))
    return found.hexdigest()[:8]


def verilog_files(*folders: str, root: Path = HDL) -> list[Path]:
    """`hdl/common` and the named folders."""
    return [path for folder in ("common", *folders) for path in sorted((root / folder).glob("*.v"))]


def top_files(module: str, root: Path = HDL) -> list[Path]:
    """All that a controller (`tlc5940_ctrl`) or one of its bus tops (`tlc5940_axil`) needs."""
    folder, _, kind = module.partition("_")
    if kind == "ctrl":
        return verilog_files(folder, root=root)
    tops = [f"{folder}_axil", module] if kind == "vivado" else [module]
    return [*verilog_files(folder, "bus", root=root), *(root / "bus" / "tops" / f"{top}.v" for top in tops)]
