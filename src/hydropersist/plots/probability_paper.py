"""Axes on which a normal, or with a log axis a lognormal, distribution is a straight line."""

from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from scipy import special

_TAIL = [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1]
_CHARACTER_INCHES = 0.072


def probability_axis(ax: Axes, label: str = "Exceedance probability") -> None:
    """Space the x axis by normal quantiles. Plot against the probability itself.

    Parameters
    ----------
    ax : Axes
        The axes to change.
    label : str
        The name of the axis.

    Examples
    --------
    >>> from hydropersist.plots.style import panels
    >>> figure, ax = panels()
    >>> probability_axis(ax)
    >>> lines = ax.plot([0.01, 0.5, 0.99], [30, 20, 10])  # a straight line
    """
    ax.set_xscale("function", functions=(_normal_quantile, special.ndtr))
    ax.xaxis.set_major_locator(_ProbabilityLocator())
    ax.xaxis.set_major_formatter(ticker.FuncFormatter(lambda p, _: f"{p:.6f}".rstrip("0")))
    ax.xaxis.set_minor_locator(ticker.NullLocator())
    ax.set_xlabel(label)


def log_axis(ax: Axes, label: str) -> None:
    """Make the y axis logarithmic, labelled 10, 100, 1,000 rather than in powers. Zeros are left undrawn.

    Parameters
    ----------
    ax : Axes
        The axes to change.
    label : str
        The name of the axis.

    Examples
    --------
    >>> from hydropersist.plots.style import panels
    >>> figure, ax = panels()
    >>> log_axis(ax, "Flow (m³/s)")
    >>> ax.yaxis.get_major_formatter()(1000)
    '1,000'
    """
    ax.set_yscale("log", nonpositive="mask")
    ax.yaxis.set_major_locator(_FlowLocator())
    ax.yaxis.set_major_formatter(ticker.FuncFormatter(lambda value, _: f"{value:,.10g}"))
    ax.yaxis.set_minor_formatter(ticker.NullFormatter())
    ax.set_ylabel(label)


def _normal_quantile(p: Any) -> Any:
    return special.ndtri(np.clip(p, 1e-9, 1 - 1e-9))


class _ProbabilityLocator(ticker.Locator):
    """The usual ticks of probability paper, thinned from the middle outward until their labels fit."""

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        low, high = sorted((v0, v1))
        return (low, high) if 0 < low < high < 1 else (1e-3, 1 - 1e-3)

    def __call__(self) -> list[float]:
        axis: Any = self.axis
        low, high = sorted(_normal_quantile(axis.get_view_interval()))
        inches = axis.axes.bbox.width / axis.axes.figure.dpi
        kept = [0.5]
        for p in reversed(_TAIL):
            room = (special.ndtri(kept[-1]) - special.ndtri(p)) * inches / max(high - low, 1e-9)
            characters = 2 - np.log10(p)
            if room > _CHARACTER_INCHES * characters:
                kept.append(p)
        return sorted({*kept, *(1 - p for p in kept)})


class _FlowLocator(ticker.LogLocator):
    """Powers of ten, with 2 and 5 between them when the range is short."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        short = vmin > 0 and vmax / vmin < 200
        self.set_params(subs=(1, 2, 5) if short else (1,))
        return super().tick_values(vmin, vmax)
