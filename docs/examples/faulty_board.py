"""Writes flicker.sr: 8 ms of an Arduino with one TLC5940 whose XLAT wire has come off, as a 24 MHz analyser sees it."""

import zipfile

import numpy as np

RATE_HZ = 24_000_000
rng = np.random.default_rng(1)

# The board's crystal and the analyser's differ by 50 ppm.
us = (np.arange(RATE_HZ * 8 // 1000) / RATE_HZ * 1e6 + 300) * 1.00005
cycle, since = np.divmod(us, 1024)

blank = since < 0.25
gsclk = (us - 0.125) % 0.25 < 0.0625

# Each cycle sends the next step of a chaser, at 4 MHz: channel 15 first, most significant bit first.
bit, phase = np.divmod((since - 100) / 0.25, 1)
sending = (bit >= 0) & (bit < 192)
channel, place = np.divmod(191 - bit.astype(int), 12)
value = np.array([1000, 4095, 1000] + [0] * 13)[(channel - cycle.astype(int)) % 16]
sin = sending & (value >> place & 1 == 1)
sclk = sending & (phase >= 0.5)

# The program pulses XLAT, but the chip's pin floats, and only picks up an edge of SCLK now and then.
xlat = sclk & ~np.roll(sclk, 1) & (rng.random(len(us)) < 0.01)

samples = np.packbits([sclk, sin, xlat, blank, gsclk], axis=0, bitorder="little")
probes = "".join(f"probe{n + 1}=D{n}\n" for n in range(5))
with zipfile.ZipFile("flicker.sr", "w", zipfile.ZIP_DEFLATED) as session:
    session.writestr("version", "2")
    session.writestr("metadata", f"[device 1]\ncapturefile=logic-1\nsamplerate={RATE_HZ} Hz\nunitsize=1\n{probes}")
    session.writestr("logic-1-1", samples.tobytes())
