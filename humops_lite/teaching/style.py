"""The one look of every figure. It is set per figure, and leaves rcParams alone."""

import itertools
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy
from numpy.typing import ArrayLike

from humops_lite.core import checks

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#7F7F7F"
BLACK = "#222222"
COLORMAP = "cividis"

WIDTH = 7.2  # inches
DPI = 110
_TITLE_LETTERS_PER_INCH = 11.5
_DASHES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)))


def panels(
    columns: int = 1,
    *,
    rows: int = 1,
    height: float = 3.6,
    figure: Figure | None = None,
    **options: Any,
) -> list[Axes]:
    """Make styled axes, row by row, in a new pyplot figure or in the one given.

    `height` is a new figure's, in inches. `options` go to ``Figure.subplots``.
    """
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=(WIDTH, height), dpi=DPI, layout="constrained")
    return [axes(ax) for ax in np.ravel(figure.subplots(rows, columns, **options))]


def axes(ax: Axes | None = None, *, height: float = 3.6) -> Axes:
    """Style the axes given, or make a figure with one. Every plot starts here."""
    if ax is None:
        return panels(height=height)[0]
    if not ax.has_data():
        ax.set_prop_cycle(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY])
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=9)
    ax.grid(axis="y", color="#E6E6E6")
    ax.set_axisbelow(True)
    return ax


def label(ax: Axes, title: str, *, x: str, y: str) -> Axes:
    """Give axes a title that states the finding, and axis labels with their units."""
    wrapped = _even_lines(title, max(20, int(_inches(ax) * _TITLE_LETTERS_PER_INCH)))
    ax.set_title(wrapped, fontsize=10.5, fontweight="bold", parse_math=False)
    ax.title.set(x=0, horizontalalignment="left")
    ax.set_xlabel(x, fontsize=10, parse_math=False)
    ax.set_ylabel(y, fontsize=10, parse_math=False)
    return ax


def legend(
    ax: Axes, *, below: bool = False, handles: Sequence[Any] = (), **options: Any
) -> None:
    """Add a legend; `below` puts it under the axes, where it can cover no data."""
    chosen: dict[str, Any] = {"frameon": False, "fontsize": 9}
    if handles:
        chosen["handles"] = handles
    if below:
        figure = ax.get_figure(root=True)
        under_label = offset_copy(ax.transAxes, figure, y=-32, units="points")
        chosen |= {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": 3}
        chosen["bbox_transform"] = under_label
    for text in ax.legend(**chosen | options).get_texts():
        text.set_parse_math(False)


def curves(
    values: ArrayLike,
    lines: Mapping[Any, ArrayLike],
    *,
    title: str,
    x: str,
    y: str,
    legend_below: bool = False,
    from_zero: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw named curves over `values`, told apart by colour and dash.

    A dozen points or fewer are marked. With `legend_below`, several curves get one.
    """
    ax, values = axes(ax), np.asarray(values)
    for (name, heights), dash, marker in zip(
        lines.items(), itertools.cycle(_DASHES), itertools.cycle("os^Dv")
    ):
        if np.shape(heights) != values.shape:
            raise checks.invalid("lines", lines, f"{values.size} numbers for each name")
        marker = marker if len(values) <= 12 else ""
        ax.plot(values, heights, ls=dash, marker=marker, ms=4, lw=2, label=str(name))
    if values.dtype.kind == "i":
        ax.locator_params("x", integer=True)
    if from_zero:
        ax.set_ylim(0, 1.08 * ax.dataLim.y1 or 1)
    if legend_below and len(lines) > 1:
        legend(ax, below=True, ncols=3 if _inches(ax) > 4 and len(lines) == 3 else 2)
    return label(ax, title, x=x, y=y)


def _inches(ax: Axes) -> float:
    return ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi


def _even_lines(text: str, most: int) -> str:
    """Wrap in as few lines as will do, made alike in length so no word is stranded."""
    fewest = len(textwrap.wrap(text, most))
    tries = (textwrap.wrap(text, width) for width in range(most // 2, most + 1))
    return "\n".join(next(lines for lines in tries if len(lines) <= fewest))
