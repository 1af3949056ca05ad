"""The look of every figure: page width, colour-blind-safe colours, nothing but the data in ink."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

# Okabe & Ito's palette, with their pale yellow left out.
COLORS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
GREY = "#7A7A7A"
PAGE_WIDTH = 8.0


def use_style() -> None:
    """Make the project's style matplotlib's default."""
    colours_and_size = {"axes.prop_cycle": cycler(color=COLORS), "figure.figsize": (PAGE_WIDTH, 4.2)}
    style.use([Path(__file__).with_name("paper.mplstyle"), colours_and_size])


def panels(
    rows: int = 1, columns: int = 1, *, height: float | None = None, **options: Any
) -> tuple[Figure, Any]:
    """A page-width figure and its axes: one Axes, or a flat list of them. `options` go to `subplots`."""
    use_style()
    if height is None:
        height = (4.2 if columns == 1 else 3.6) if rows == 1 else 0.3 + rows * (2.7 if columns < 3 else 2.2)
    figure = Figure(figsize=(PAGE_WIDTH, height))
    FigureCanvasAgg(figure)
    axes = list(np.ravel(figure.subplots(rows, columns, squeeze=False, **options)))
    return figure, axes[0] if len(axes) == 1 else axes


def pretty_units(units: str) -> str:
    """Units as an axis label shows them.

    >>> pretty_units("ft3/s")
    'ft³/s'
    """
    return units.replace("m3", "m³").replace("ft3", "ft³").replace("1e8", "10⁸")
