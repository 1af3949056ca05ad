"""A figure as a small PNG file, and as a line of text that changes when its numbers do."""

import io
import textwrap

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patches import Rectangle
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


def describe_figure(figure: Figure) -> str:
    """The mean size of the numbers in each panel. nbval ignores images, but it compares this."""
    sizes = []
    for ax in figure.axes:
        parts: list[object] = [np.asarray(line.get_xydata())[:, 1] for line in ax.lines]
        parts += [patch.get_height() for patch in ax.patches if isinstance(patch, Rectangle)]
        parts += [image.get_array() for image in ax.images]
        for collection in ax.collections:
            parts.append(np.asarray(collection.get_offsets())[:, 1])
            parts += [np.asarray(path.vertices)[:, 1] for path in collection.get_paths()[:50]]
        values = np.concatenate([np.ravel(np.asarray(part, dtype=float)) for part in parts] or [np.empty(0)])
        values = np.abs(values[np.isfinite(values)])
        if values.size:
            # The small factor keeps round values such as 0.12345 off a rounding boundary.
            sizes.append(f"{values.mean() * (1 + 1e-7):.4g}")
    return f"mean |y| by panel: {', '.join(sizes)}"
