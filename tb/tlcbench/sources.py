"""Where the Verilog is: inside the installed package, or beside `tb/` in a checkout."""

from __future__ import annotations

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
HDL = _PACKAGE / "hdl" if (_PACKAGE / "hdl").is_dir() else _PACKAGE.parents[1] / "hdl"


def verilog_files(*folders: str, root: Path = HDL) -> list[Path]:
    """`hdl/common` and the named folders."""
    return [path for folder in ("common", *folders) for path in sorted((root / folder).glob("*.v"))]
