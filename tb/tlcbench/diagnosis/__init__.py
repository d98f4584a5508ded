"""Findings become a cause and a verdict. It knows the chips only through their models."""

from .causes import Diagnosis, diagnose
from .evidence import Evidence
from .examination import Examination, examine
from .verdict import Cause, Doubt, Verdict

__all__ = ["Cause", "Diagnosis", "Doubt", "Evidence", "Examination", "Verdict", "diagnose", "examine"]
