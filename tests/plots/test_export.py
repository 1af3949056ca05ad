import numpy as np
import pandas as pd

from hydropersist.plots.export import plotted_numbers, to_pdf
from hydropersist.plots.style import panels


def test_every_kind_of_mark_gives_its_numbers():
    figure, (left, right) = panels(1, 2)
    left.plot([1, 2], [3, 4], label="curve")
    left.axhline(7)
    left.bar([5], [6])
    left.scatter([8], [9], c=[0.5])
    right.barh([1], [2])
    right.pcolormesh([0, 2], [0, 4], [[11]])
    rows = plotted_numbers(figure).fillna(-1).drop_duplicates()
    assert rows[["panel", "label", "mark", "x", "y", "value"]].to_numpy().tolist() == [
        [1, "curve", "line", 1, 3, -1],
        [1, "curve", "line", 2, 4, -1],
        [1, "", "line", -1, 7, -1],
        [1, "", "bar", 5, 6, -1],
        [1, "", "point", 8, 9, 0.5],
        [2, "", "bar", 2, 1, -1],
        [2, "", "cell", 1, 2, 11],
    ]


def test_dates_stay_dates_and_a_band_keeps_both_edges():
    figure, ax = panels()
    days = pd.date_range("1950-03-01", periods=2)
    ax.fill_between(days, [1, 2], [3, 4])
    rows = plotted_numbers(figure)
    assert set(rows["x"]) == {"1950-03-01", "1950-03-02"}
    assert np.unique(rows["y"]).tolist() == [1, 2, 3, 4]


def test_a_pdf_is_the_same_each_time():
    def drawn():
        figure, ax = panels()
        ax.plot([1, 2])
        return to_pdf(figure)

    assert drawn() == drawn() and b"CreationDate" not in drawn()
