"""Prose, tables and figures as notebook outputs that read the same in Jupyter, on a forge and on the site."""

import base64
import html
import re
import sys
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from hydropersist.plots.png import describe_figure, stamp_figure, to_png

_SCROLL_FROM_ROWS = 24
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def plain(text: object) -> str:
    r"""Escape `text` so that Markdown shows it as it is, on one line.

    >>> print(plain("<b>Creek</b> *2* $5"))
    &lt;b&gt;Creek&lt;/b&gt; \*2\* \$5
    """
    one_line = " ".join(str(text).split())
    return re.sub(r"[<>&\\`*_\[\]$|~#!]", lambda mark: _ENTITIES.get(mark[0], "\\" + mark[0]), one_line)


def say(markdown: str, *, marks: dict[str, str] | None = None) -> None:
    """Show Markdown, so that the numbers in a sentence can be computed. `marks` are hints for the site."""
    display({"text/markdown": markdown.strip()}, raw=True, metadata=marks)


def format_number(value: Any, digits: int = 4) -> str:
    """A table cell: `digits` significant digits, whole numbers in full, a gap as nothing.

    >>> [format_number(v) for v in (2140.23, 189960.76, 0.5, -1e-17, float("nan"), "n/a")]
    ['2140', '189961', '0.5', '0', '', 'n/a']
    """
    if value is None or value is pd.NA:
        return ""
    if not isinstance(value, float | np.floating):
        return str(value)
    if np.isnan(value):
        return ""
    # Rounding to 12 digits first keeps exact halves from tipping either way on other processors.
    value = float(f"{value:.12g}") if abs(float(value)) > 1e-14 else 0.0
    return f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e12 else f"{value:.{digits}g}"


def show_table(
    table: pd.DataFrame | pd.Series,
    digits: int = 4,
    caption: str = "",
    *,
    marks: dict[str, str] | None = None,
) -> None:
    """Show a whole table, rounded, under a Markdown caption. Its cells are text, never markup."""
    frame = table.to_frame() if isinstance(table, pd.Series) else table
    cells = frame.astype(object).map(format_number, digits=digits)
    markup = cells.to_html(border=0, index=has_labels(frame), classes="mathjax_ignore")
    limit = "max-height:30em;" if len(frame) >= _SCROLL_FROM_ROWS else ""
    compact = re.sub(r"\n\s*", "", markup).replace("</tr>", "</tr>\n")
    if caption:
        say(caption, marks={"role": "caption", **(marks or {})})
    display({"text/html": f'<div style="overflow:auto;{limit}">{compact}</div>'}, raw=True)


def has_labels(table: pd.DataFrame) -> bool:
    """Whether the index says something, or merely counts rows."""
    return any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)


def figure_output(
    figure: Figure, caption: str, stamp: str = ""
) -> tuple[bytes, dict[str, str], dict[str, Any]]:
    """A figure as PNG, and as the data and metadata of a notebook output."""
    numbers = describe_figure(figure)
    if stamp:
        stamp_figure(figure, stamp)
    png = to_png(figure)
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)
    alt = html.unescape(re.sub(r"[*$\\]", "", caption)) or "Figure"
    data = {"image/png": base64.b64encode(png).decode(), "text/plain": f"<Figure, {numbers}>"}
    return png, data, {"image/png": {"width": round(figure.get_figwidth() * 100), "alt": alt}}


def show_figure(
    figure: Figure, caption: str = "", *, stamp: str = "", marks: dict[str, str] | None = None
) -> bytes:
    """Show a figure over a Markdown caption, with `stamp` written on it, and return it as PNG."""
    png, data, metadata = figure_output(figure, caption, stamp)
    display(data, raw=True, metadata=metadata | (marks or {}))
    if caption:
        say(caption, marks={"role": "caption"})
    return png
