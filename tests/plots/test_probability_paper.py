import numpy as np
import pytest
from scipy import stats

from hydropersist.plots.png import to_png
from hydropersist.plots.probability_paper import log_axis, probability_axis
from hydropersist.plots.style import panels


@pytest.mark.parametrize("columns", [1, 3])
def test_a_lognormal_is_straight_and_the_labels_do_not_touch(columns):
    figure, axes = panels(1, columns)
    ax = np.ravel(axes)[0]
    p = np.array([1e-5, 0.02, 0.5, 0.7, 1 - 1e-5])
    (line,) = ax.plot(p, stats.lognorm(1).isf(p))
    probability_axis(ax)
    log_axis(ax, "Flow")
    to_png(figure)
    x, y = ax.transData.transform(line.get_xydata()).T
    assert np.corrcoef(x, y)[0, 1] == pytest.approx(-1)
    boxes = [label.get_window_extent() for label in ax.get_xticklabels()]
    assert len(boxes) >= 3
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_the_axis_can_run_from_right_to_left():
    _, ax = panels()
    probability_axis(ax)
    ax.set_xlim(0.9995, 0.0005)
    assert ax.get_xlim() == (0.9995, 0.0005)


def test_a_half_page_panel_labels_the_thousand_year_flood():
    figure, axes = panels(1, 2)
    for ax in axes:
        probability_axis(ax)
        ax.set(xlim=(0.0005, 0.9995), ylabel="Flow", ylim=(0, 20_000))
    figure.canvas.draw()
    assert 0.001 in axes[0].get_xticks()
