"""A figure as a small PNG file."""

import io
import textwrap

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from PIL import Image

_STAMP_LINE_INCHES = 0.14
_EXACT_COLOURS = 32


def stamp_figure(figure: Figure, text: str) -> None:
    """Write `text` in a strip added below the figure, so that it travels with the file."""
    width, height = figure.get_size_inches()
    lines = textwrap.wrap(text, int(width * 16.5))
    strip = _STAMP_LINE_INCHES * len(lines) + 0.06
    figure.set_size_inches(width, height + strip)
    share = strip / (height + strip)
    engine = figure.get_layout_engine()
    if isinstance(engine, ConstrainedLayoutEngine):
        engine.set(rect=(0, share, 1, 1 - share))
    figure.text(
        0.008, 0.04 / height, "\n".join(lines), size=7.5, color="#555555", va="bottom", parse_math=False
    )


def to_png(figure: Figure) -> bytes:
    """Render with a palette of 256 colours, which takes a third of the space and looks the same."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    reduced = image.quantize(256 - _EXACT_COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    # Quantizing alone would tint a grey band green, so the commonest colours are kept as they are.
    pixels = np.asarray(canvas.buffer_rgba()).view(np.uint32)[..., 0]
    colours, counts = np.unique(pixels, return_counts=True)
    indices, palette = np.array(reduced), reduced.getpalette() or []
    for colour in colours[np.argsort(-counts, kind="stable")[:_EXACT_COLOURS]]:
        indices[pixels == colour] = len(palette) // 3
        palette += colour.tobytes()[:3]
    file, paletted = io.BytesIO(), Image.fromarray(indices)
    paletted.putpalette(palette)
    paletted.save(file, "png")
    return file.getvalue()
