"""Writes a 32 × 16 animation to play: python sunset.py sunset.gif"""

import sys

import numpy as np
from PIL import Image

WIDTH, HEIGHT, HORIZON, FRAMES = 32, 16, 10, 6
SKY = [(20, 10, 110), (120, 10, 170), (235, 30, 120), (255, 110, 30)]
SUN = [(255, 250, 150), (255, 190, 20)]
SEA = [(0, 130, 200), (0, 20, 90)]
y, x = np.indices((HEIGHT, WIDTH))
from_middle = x - (WIDTH - 1) / 2


def gradient(colours, top, bottom):
    stops = np.linspace(top, bottom, len(colours))
    return np.dstack([np.interp(y, stops, channel) for channel in zip(*colours, strict=True)])


def paint(under, over, cover):
    return under + (over - under) * np.clip(cover, 0, 1)[..., None]


def frame(phase):
    sky = paint(gradient(SKY, 0, HORIZON - 1), gradient(SUN, 3, HORIZON), 2 * (6.6 - np.hypot(from_middle, y - 8.6)))
    for star, place in enumerate([(1, 3), (3, 7), (0, 10), (1, 24), (2, 29)]):
        sky[place] = 170 + 85 * np.sin(phase + 2 * star)
    sea = gradient(SEA, HORIZON, HEIGHT) * (0.8 + 0.2 * np.sin(x / 1.6 + 2.4 * y + phase))[..., None]
    glitter = 9 - 1.2 * (y - HORIZON) - abs(from_middle + 1.3 * np.sin(1.2 * y + phase))
    sea = paint(sea, gradient([SUN[1], SKY[3]], HORIZON, HEIGHT), (glitter > 1) & (y % 2 == 1))
    return Image.fromarray(paint(sky, sea, y >= HORIZON).astype(np.uint8))


first, *rest = (frame(2 * np.pi * n / FRAMES) for n in range(FRAMES))
first.save(sys.argv[1], save_all=True, append_images=rest, duration=180, loop=0)
