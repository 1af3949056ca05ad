import io

import numpy as np
from PIL import Image

from hydropersist.plots.png import to_png
from hydropersist.plots.style import panels


def test_a_pale_band_keeps_its_colour_among_many_others():
    figure, ax = panels()
    ax.axhspan(1, 3, color="#E3E4E6", zorder=2)
    ax.scatter(*np.random.default_rng(0).random((2, 500)), c=np.arange(500), cmap="hsv", alpha=0.5)
    image = Image.open(io.BytesIO(to_png(figure)))
    commonest = [colour for _, colour in sorted(image.convert("RGB").getcolors())[-2:]]
    assert image.mode == "P" and set(commonest) == {(0xE3, 0xE4, 0xE6), (255, 255, 255)}
