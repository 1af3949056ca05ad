"""Tables of printed numbers: reading them with their digits, and lining recomputed ones up with them."""

import io
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd


def aligned(values: Any, printed: pd.DataFrame) -> np.ndarray:
    """`values` in the shape of `printed`: by label if it has all the labels, else by position."""
    if isinstance(values, pd.DataFrame):
        frame = values
        for axis, wanted in enumerate(printed.axes):
            have = {_label_text(label): position for position, label in enumerate(frame.axes[axis])}
            if all(_label_text(label) in have for label in wanted):
                frame = frame.take([have[_label_text(label)] for label in wanted], axis=1 if axis else 0)
        values = frame.astype(object).to_numpy()
    array = np.asarray(values, dtype=object)
    if array.ndim and array.shape != printed.shape:
        raise ValueError(f"the printed table has shape {printed.shape}, but the recomputed one {array.shape}")
    return np.broadcast_to(array, printed.shape)


def _label_text(label: Any) -> tuple[str, ...]:
    return tuple(map(str, label if isinstance(label, tuple) else (label,)))


def read_text_table(path: Path, optional_columns: list[str] | None = None) -> pd.DataFrame:
    """A CSV file as text, less its comment lines. With `optional_columns`, it may be missing."""
    if optional_columns and not path.exists():
        return pd.DataFrame(columns=optional_columns, dtype=str)
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    table = pd.read_csv(io.StringIO("\n".join(lines)), dtype=str, keep_default_na=False)
    return table[optional_columns] if optional_columns else table
