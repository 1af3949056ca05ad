"""The options live in `records.options`, which loads no numerical library."""

from hydropersist.records.options import ReadOptions, flag

__all__ = ["ReadOptions", "flag"]
