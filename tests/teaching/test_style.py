"""The curves that many figures are made of."""

import pytest

from humops_lite.teaching import style
from humops_lite.teaching.live import blank


def draw(lines, **options):
    (ax,) = style.panels(figure=blank(3))
    return style.curves([1, 2], lines, title="t", x="x", y="y", ax=ax, **options)


def test_curves_are_drawn_as_given_and_named():
    ax = draw({"a": [5, 3], "b": [4, 6]}, legend_below=True, from_zero=True)
    assert [line.get_ydata().tolist() for line in ax.lines] == [[5, 3], [4, 6]]
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["a", "b"]
    assert ax.get_ylim()[0] == 0


def test_a_curve_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="lines"):
        draw({"a": [1]})
