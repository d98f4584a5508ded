"""What the controllers share whose chips time their own PWM: they send each frame once, and read nothing back."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from tlcmodels import model_class
from tlcmodels.oscillator import Oscillator
from tlcmodels.units import SECOND

from .controller import Controller
from .parameters import COMMON_DEFAULTS, divide_up

SELF_TIMED_DEFAULTS = {**COMMON_DEFAULTS, "LANES": 1, "ROWS": 1, "HARD_RESET": 0}
SELF_TIMED_RANGES = {"CHIPS": (1, 128), "ROWS": (1, 1)}


class Rates:
    """Times are in clocks of `clk`. Each chip's subclass sets the attributes."""

    frame: int
    """From one frame to the next, with a host that keeps up."""
    wind_down: int
    """The clocks of reset after which the controller forces whatever has not come to rest."""

    def __init__(self, parameters: Mapping[str, int]) -> None:
        self.clk_hz, self._margin_ns = parameters["CLK_HZ"], parameters["MARGIN_NS"]
        self.show = self._period(parameters["FRAME_MAX_HZ"])
        """The least that a frame shows."""

    def _padded(self, ns: int) -> int:
        return divide_up((ns + self._margin_ns) * self.clk_hz, 10**9)

    def _period(self, hz: int) -> int:
        return divide_up(self.clk_hz, hz)

    @property
    def frames_hz(self) -> float:
        return self.clk_hz / self.frame


class SelfTimedController(Controller):
    readback: ClassVar[Mapping[str, str | None]] = {}
    states = ("sequencer.state",)
    senses_leds = False
    checks_chain = False
    scans_rows = False
    shuts_down = True

    @property
    @abstractmethod
    def rates(self) -> Rates: ...

    @property
    @abstractmethod
    def light_follows_ps(self) -> int:
        """The longest from `shown` until the frame before it is off."""

    @property
    def oscillator(self) -> Oscillator:
        oscillator = model_class(self.chip).oscillator
        assert oscillator
        return oscillator

    @property
    def step_ps(self) -> int:
        """The oscillator's period on the simulated board."""
        hz: float = self._model_options.get("oscillator_hz", self.oscillator.typical_hz)
        return round(SECOND / hz)

    @property
    def full_light_ps(self) -> int:
        return ((1 << self.bits) - 1) * self.step_ps

    @property
    def round_trip_ps(self) -> int:
        return 0
