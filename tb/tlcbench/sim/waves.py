"""The pins of a user's chain, its registers and its light as a waveform."""

from __future__ import annotations

import logging
import os
import shlex
import textwrap
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np

from tlcmodels import ChipModel
from tlcmodels.display import Mismatch

from ..errors import InputError
from ..files import check_outputs
from ..report import Recording, write_gtkw, write_vcd
from ..report.gtkw import View
from .monitor import Activity

_log = logging.getLogger("cocotb.tlcbench")
_CHANNELS_SHOWN = 4
_SCANS_SHOWN = 3
_CAPTION_WIDTH = 32
"""GTKWave widens its list of names to fit the longest line."""


class Waves:
    def __init__(self, model: ChipModel, path: str | os.PathLike[str]) -> None:
        self._path = Path(path).absolute()
        if self._path.suffix.lower() != ".vcd":
            raise ValueError(f"waves: the file's name must end in .vcd, and is {self._path.name}")
        # A wrong path fails now, and not after the simulation.
        try:
            check_outputs([self._path, self._path.with_suffix(".gtkw")])
            self._path.parent.mkdir(parents=True, exist_ok=True)
            TemporaryFile(dir=self._path.parent).close()
        except (InputError, OSError) as error:
            raise ValueError(f"waves: {error}") from None
        self._recording = Recording(model)
        self._scan_ps = 0

    def record(self, activity: Activity) -> None:
        self._recording.add(activity.trace, activity.update)
        for picture in activity.pictures:
            self._scan_ps = max(self._scan_ps, picture.end_ps - picture.start_ps)

    def write(self, mismatch: Mismatch | None) -> None:
        save_file = self._path.with_suffix(".gtkw")
        write_vcd(self._path, self._recording)
        write_gtkw(save_file, self._recording, self._path.name, view=self._view(mismatch) if mismatch else None)
        _log.info("to see the light: gtkwave %s", shlex.quote(str(save_file)))

    def _view(self, mismatch: Mismatch) -> View:
        wrong = np.flatnonzero(mismatch.difference.wrong.any(axis=0)).tolist() if mismatch.difference else []
        register = next(iter(self._recording.model.registers))
        caption = textwrap.wrap(mismatch.text, _CAPTION_WIDTH)
        return View(
            marker_ps=mismatch.time_ps,
            span_ps=_SCANS_SHOWN * self._scan_ps,
            caption=caption,
            channels=wrong[:_CHANNELS_SHOWN],
            register=register,
        )
