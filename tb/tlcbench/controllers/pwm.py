"""What the three PWM controllers share."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

from tlcmodels import NS

from .controller import Controller


class PwmController(Controller):
    depth_parameter = "PWM_BITS"

    @property
    @abstractmethod
    def step_ps(self) -> int:
        """The grayscale clock's period, by the documented rule."""

    @property
    def full_light_ps(self) -> int:
        return ((1 << self.bits) - 1) * self.step_ps * self.cycles_in_scan // self.rows

    def model_options(self) -> dict[str, Any]:
        # The slowest row switch that the dead time is meant for.
        switches = {
            "row_off_ps": self.parameters["ROW_DEAD_NS"] * NS,
            "row_active_low": bool(self.parameters["ROW_ACTIVE_LOW"]),
        }
        return super().model_options() | switches
