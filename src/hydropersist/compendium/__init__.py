"""What notebooks use to show, save and check their exhibits, and what runs them and builds the site."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hydropersist.compendium.display import answer, plain, say, show_figure, show_table
    from hydropersist.compendium.paper import Paper

__all__ = ["Paper", "answer", "plain", "say", "show_figure", "show_table"]


def __getattr__(name: str) -> Any:
    # Loaded on demand: running notebooks and building pages need no matplotlib.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{'paper' if name == 'Paper' else 'display'}"), name)
