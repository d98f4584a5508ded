"""Which chips a design drives, and how they are wired to it."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

import cocotb
from pyuvm import ConfigDB, uvm_component, uvm_object

from tlcmodels import Severity, model_class
from tlcmodels.display import Geometry

from ..coverage.stored import PathLike
from ..sim.connect import connect, picture_geometry
from ..sim.monitor import Monitor
from ..sim.wiring import Connection

KEY = "chip_config"


class ChipConfig(uvm_object):  # type: ignore[misc]
    """The arguments are those of `attach`, and `active`. The VIP's parts get it from the ConfigDB as "chip_config"."""

    def __init__(
        self,
        name: str = KEY,
        *,
        chip: str = "",
        dut: Any = None,
        active: bool = True,
        chain: int = 1,
        prefix: str = "",
        pins: Mapping[str, Connection] | None = None,
        fail_on: Severity | str | None = Severity.ERROR,
        allow: Collection[str] = (),
        timeout_ms: float = 50,
        planes: int = 1,
        waves: PathLike | None = None,
        coverage: PathLike | None = None,
        **model_options: Any,
    ) -> None:
        super().__init__(name)
        self.chip, self.dut, self.active, self.chain = chip, dut, active, chain
        self.prefix, self.pins = prefix, dict(pins or {})
        self.fail_on, self.allow, self.timeout_ms = fail_on, allow, timeout_ms
        self.planes, self.waves, self.coverage = planes, waves, coverage
        self.model_options = model_options
        self._monitor: Monitor | None = None

    @property
    def geometry(self) -> Geometry:
        """The shape of the pictures."""
        return picture_geometry(model_class(self.chip)(chain=self.chain, **self.model_options), self.planes)

    def _connect(self, *, answers: bool) -> Monitor:
        dut = cocotb.top if self.dut is None else self.dut
        options = {"chain": self.chain, **self.model_options}
        model, tap = connect(dut, self.chip, self.prefix, self.pins, options, answers=answers)
        return Monitor(model, tap, picture_geometry(model, self.planes))


def config_of(component: uvm_component) -> ChipConfig:
    config = ConfigDB().get(component, "", KEY, None)
    if not isinstance(config, ChipConfig) or not config.chip:
        example = f'ConfigDB().set(self, "*", "{KEY}", ChipConfig(chip=...))'
        raise ValueError(f"{component.get_full_name()} needs a ChipConfig that names a chip: {example}")
    return config
