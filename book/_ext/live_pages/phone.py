"""Redraw a finished figure for a narrow screen, with its panels one above another."""

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.ticker import AutoLocator
from matplotlib.transforms import offset_copy

from humops_lite.teaching import style
from humops_lite.teaching.redraw import _tick_labels

WIDTH = 4.2  # inches, so that 9-point text is 11 pixels high on a screen of 390
DPI = 150
_MOST_TEXTS = 150  # in the cells of a panel
_LETTERS = 34  # in a line of a title
_LEGEND_LETTERS = 44  # in a row of a legend


def restack(figure: Figure) -> None:
    """Change a figure in place. A diagram or a dense table stays wide."""
    panels = [
        ax
        for ax in figure.axes
        if ax.get_subplotspec() and ax.get_label() != "<colorbar>"
    ]
    figure.set_dpi(DPI)
    for ax in figure.axes:  # which a Redrawer has hidden
        for part in (figure.patch, ax.patch, ax.xaxis, ax.yaxis):
            part.set_visible(True)
    if len(panels) == 1 and (
        not panels[0].axison or len(panels[0].texts) > _MOST_TEXTS
    ):
        return
    longest = max(_longest_label(ax.yaxis) for ax in panels)
    places = list(dict.fromkeys(ax.get_subplotspec() for ax in panels))  # twins share
    rows, columns = places[0].get_gridspec().get_geometry()
    height = max(figure.get_figheight() / rows * (0.85 if columns > 1 else 1), 2.6)
    figure.set_size_inches(
        WIDTH + 0.07 * max(longest - 14, 0), height * len(places) + 0.3
    )
    figure.set_layout_engine("constrained")
    grid = figure.add_gridspec(len(places), 1)
    for ax in panels:
        ax.set_subplotspec(grid[places.index(ax.get_subplotspec())])
        if columns > 1 and len(ax.get_shared_y_axes().get_siblings(ax)) > 1:
            ax.tick_params(labelleft=True)
            ax.set_ylabel(ax.get_ylabel() or panels[0].get_ylabel(), fontsize=10)
        for bar in (image.colorbar for image in [*ax.images, *ax.collections]):
            if bar:  # from its old place, the layout cannot find its way
                bar.ax.set_position(
                    [ax.get_position().x1, ax.get_position().y0, 0.02, 0.1]
                )
        if (
            isinstance(ax.xaxis.get_major_locator(), AutoLocator)
            and _longest_label(ax.xaxis) > 4
        ):
            ax.locator_params("x", nbins=4)
        _wrap_words(ax)
        if ax.get_legend():
            handles, options = _in_fewer_columns(ax.get_legend())
            depth = ax.bbox.y0 - (ax.xaxis.get_tightbbox() or ax.bbox).y0
            options["bbox_transform"] = offset_copy(
                ax.transAxes, figure, y=-depth / DPI
            )
            style.legend(ax, below=True, handles=handles, **options)
    for ax in figure.axes:
        ax.set_in_layout(True)
    for legend in list(figure.legends):
        handles, options = _in_fewer_columns(legend)
        legend.remove()
        figure.legend(
            handles=handles,
            loc="outside lower center",
            frameon=False,
            fontsize=9,
            **options,
        )


def _longest_label(axis: Axis) -> int:
    lines = "\n".join(_tick_labels(axis)).split("\n")
    return max(map(len, lines))


def _wrap_words(ax: Axes) -> None:
    for text, most in [
        (ax.title, _LETTERS),
        (ax.xaxis.label, 46),
        (ax.yaxis.label, 30),
    ]:
        if words := text.get_text().replace("\n", " "):
            text.set_text(style._even_lines(words, most))


def _in_fewer_columns(legend: Legend) -> tuple[list, dict]:
    labels = [text.get_text() for text in legend.texts]
    columns = max(1, _LEGEND_LETTERS // (max(map(len, labels), default=0) + 6))
    return legend.legend_handles, {"labels": labels, "ncols": columns}
