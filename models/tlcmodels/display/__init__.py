"""What the LEDs show: a model's light as pictures, and a name for the difference between two pictures."""

from .differences import Difference, difference
from .expected import ExpectedPictures, Mismatch
from .geometry import Geometry
from .pictures import Picture, Scanner

__all__ = ["Difference", "ExpectedPictures", "Geometry", "Mismatch", "Picture", "Scanner", "difference"]
