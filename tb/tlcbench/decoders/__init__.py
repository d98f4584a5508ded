"""Protocol decoders for sigrok and PulseView, written out from the models' descriptions of the chips."""

from .folders import decoder_files, serial_chips

__all__ = ["decoder_files", "serial_chips"]
