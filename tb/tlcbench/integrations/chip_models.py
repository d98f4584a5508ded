"""The behavioural Verilog model of each chip."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from tlcmodels.registry import chip_name, family_name

from ..errors import InputError
from ..sources import HDL


@dataclass(frozen=True)
class VerilogModel:
    top: str
    variant: str
    """What the parameter VARIANT must be. Empty for the chip that the module is named after."""
    files: list[Path]


def model_of(chip: str, hdl: Path = HDL) -> VerilogModel:
    folder, family, name = hdl / "models", family_name(chip), chip_name(chip)
    if not (folder / f"{family}_model.v").exists():
        raise InputError(f"there is no Verilog model of the {name.upper()}")
    files = [*sorted(folder.glob("tlc_model_*.v")), *sorted(folder.glob(f"{family}_*.v"))]
    return VerilogModel(f"{family}_model", "" if name == family else name, files)
