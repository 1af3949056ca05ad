"""A figure for use elsewhere: as PDF for slides and papers, and as its plotted numbers."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle


def to_pdf(figure: Figure) -> bytes:
    """Vector graphics, with no date, so that a rerun gives the same file."""
    file = io.BytesIO()
    figure.savefig(file, format="pdf", metadata={"CreationDate": None})
    return file.getvalue()


def plotted_numbers(figure: Figure) -> pd.DataFrame:
    """A row for each plotted point: `panel, title, series, label, mark, x, y, value`.

    `value` is the colour's, in a map. A line or band across the whole panel has only its own coordinate.
    """
    parts = []
    for panel, ax in enumerate(figure.axes, start=1):
        for series, (artist, mark, points) in enumerate(_marks(ax), start=1):
            table = pd.DataFrame(np.ma.filled(points, np.nan), dtype=float).reindex(columns=range(3))
            table.columns = pd.Index(["x", "y", "value"])
            if mark in ("line", "band"):
                in_data_units = artist.get_transform().contains_branch_separately(ax.transData)
                table.loc[:, [not in_data_units[0], not in_data_units[1], False]] = np.nan
            if isinstance(ax.xaxis.get_major_locator(), dates.DateLocator):
                table["x"] = pd.to_datetime(table["x"], unit="D").dt.strftime("%Y-%m-%d")
            table["label"] = "" if (name := str(artist.get_label())).startswith("_") else name
            table = table.assign(panel=panel, title=ax.get_title("left"), series=series, mark=mark)
            parts.append(table.dropna(subset=["x", "y"], how="all"))
    columns = ["panel", "title", "series", "label", "mark", "x", "y", "value"]
    return (pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()).reindex(columns=columns)


def describe_figure(figure: Figure) -> str:
    """The mean size of the heights and colours in each panel. nbval ignores images, but it compares this."""
    sizes = []
    for ax in figure.axes:
        heights = [np.ma.filled(points, np.nan)[:, 1:].ravel() for *_, points in _marks(ax) if len(points)]
        if (values := np.ma.masked_invalid(np.concatenate([[], *heights]))).count():
            # The small factor keeps round values such as 0.12345 off a rounding boundary.
            sizes.append(f"{abs(values).mean() * (1 + 1e-7):.4g}")
    return f"mean |y| by panel: {', '.join(sizes)}"


def _marks(ax: Any) -> Iterator[tuple[Any, str, Any]]:
    for line in ax.lines:
        yield line, "line", line.get_xydata()
    for bars in ax.containers:
        tops = [(bar.get_center()[0], bar.get_height()) for bar in bars if isinstance(bar, Rectangle)]
        lying = getattr(bars, "orientation", "") == "horizontal"
        yield bars, "bar", [(bar.get_width(), bar.get_center()[1]) for bar in bars] if lying else tops
    in_bars = {id(bar) for bars in ax.containers for bar in bars}
    for patch in ax.patches:
        if id(patch) not in in_bars and patch.get_data_transform() is ax.transData:
            yield patch, "outline", patch.get_patch_transform().transform(patch.get_path().vertices)
    for collection in ax.collections:
        colours = [] if collection.get_array() is None else [collection.get_array().ravel()]
        if isinstance(collection, QuadMesh):
            corners = np.asarray(collection.get_coordinates())
            centres = (corners[:-1, :-1] + corners[1:, 1:]).reshape(-1, 2) / 2
            yield collection, "cell", np.ma.column_stack([centres, *colours])
        elif isinstance(collection, PathCollection):
            yield collection, "point", np.ma.column_stack([np.asanyarray(collection.get_offsets()), *colours])
        else:
            yield from ((collection, "band", path.vertices) for path in collection.get_paths())
    for image in ax.images:
        row, column = np.indices(image.get_size()).reshape(2, -1)
        yield image, "cell", np.ma.column_stack([column, row, image.get_array().reshape(row.size, -1)[:, 0]])
