"""The quick way to draw gives the plain way's picture, on axes that hold still."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from humops_lite.teaching import style
from humops_lite.teaching.live import blank
from humops_lite.teaching.redraw import Redrawer, steady_limits


def figure(top, title="A title", names=("a", "b")):
    curve, bars = style.panels(2, figure=(made := blank(3)))
    curve.plot([0, 1], [0, top])
    curve.set_xticks([0, 1], [2025, 2026])  # labels need not be strings
    bars.barh(names, [top, 1])
    style.label(curve, title, x="Days", y="Units")
    style.label(bars, "Bars", x="Units", y="")
    return made


def test_axes_keep_their_limits_and_their_place():
    redrawer, figures = Redrawer(), [figure(top) for top in (80, 50, 75)]
    images = [redrawer.image(each).tobytes() for each in figures]
    axes = [each.axes[0] for each in figures]
    assert len({(ax.get_ylim(), ax.get_position().bounds) for ax in axes}) == 1
    assert len(set(images)) == 3 and len(redrawer._backgrounds) == 1


@pytest.mark.parametrize(
    "change",
    [
        {"top": 60},
        {"top": 90_000},
        {"top": 80, "names": ("c", "d")},
        {"top": 80, "names": ("a much longer name", "b")},
        {"top": 80, "title": "A title that is long enough to take up three lines " * 2},
    ],
)
def test_a_later_picture_is_what_matplotlib_draws_and_nothing_is_cut_off(change):
    redrawer, quick, plain = Redrawer(), figure(**change), figure(**change)
    redrawer.image(figure(80))
    image = np.asarray(redrawer.image(quick))
    plain.set_layout_engine("none")
    for ax, same in zip(quick.axes, plain.axes, strict=True):
        same.set(xlim=ax.get_xlim(), ylim=ax.get_ylim(), position=ax.get_position())
    (canvas := FigureCanvasAgg(plain)).draw()
    assert np.array_equal(image, np.asarray(canvas.buffer_rgba())[..., :3])
    assert image[[0, -1]].min() == image[:, [0, -1]].min() == 255


def test_no_data_falls_outside_the_limits():
    rng = np.random.default_rng(0)
    for first, wanted in np.sort(rng.normal(0, 10 ** rng.uniform(-3, 3, (500, 2, 2)))):
        low, high = steady_limits(first, wanted)
        pixel = (high - low) / 500
        assert low - pixel <= wanted[0] and wanted[1] <= high + pixel
        assert np.ptp(wanted) >= 0.33 * (high - low)
