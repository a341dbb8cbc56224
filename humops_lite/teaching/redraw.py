"""Draw one figure after another quickly, with axes that hold still.

Most of matplotlib's time goes to the layout, and to the ticks and their labels. So each
figure takes the limits and layout of the first where it fits them, and its axes are
copied as pixels from an earlier figure that had the same. That is called *blitting*.
"""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox
from PIL import Image

_Limits = tuple[float, float]
_LEAST_FILLED = 0.35  # of an axis, before it zooms in
_MOST_BACKGROUNDS = 20


class Redrawer:
    """Turns the successive figures of one explorer into images."""

    def __init__(self) -> None:
        self._limits: dict[tuple[int, str], _Limits] = {}
        self._first_room: dict[str, list[int]] = {}
        self._layouts: dict[str, list[Bbox]] = {}
        self._backgrounds: dict[str, Any] = {}
        self._renderers: dict[tuple[int, int], RendererAgg] = {}

    def image(self, figure: Figure) -> Image.Image:
        """Draw a figure, which is used up."""
        size = FigureCanvasAgg(figure).get_width_height()
        if size not in self._renderers:  # it remembers the sizes of texts
            self._renderers[size] = RendererAgg(*size, figure.dpi)
        renderer = self._renderers[size]
        for place, ax in enumerate(figure.axes):
            self._hold_limits(place, ax)
        ticks = [[_tick_labels(axis) for axis in _both(ax)] for ax in figure.axes]
        layout = self._lay_out(figure, ticks)

        looks = [
            (ax.viewLim.bounds, ax.get_xlabel(), ax.get_ylabel(), ax.axison)
            for ax in figure.axes
        ]
        if (key := repr((size, layout, ticks, looks))) in self._backgrounds:
            renderer.restore_region(self._backgrounds[key])
        else:
            if len(self._backgrounds) >= _MOST_BACKGROUNDS:
                self._backgrounds.clear()
            _draw_background(figure, renderer)
            self._backgrounds[key] = renderer.copy_from_bbox(figure.bbox)
        figure.patch.set_visible(False)
        for ax in figure.axes:
            for drawn in (ax.patch, *_both(ax)):
                drawn.set_visible(False)
        figure.draw(renderer)
        return Image.fromarray(np.asarray(renderer.buffer_rgba())).convert("RGB")

    def _hold_limits(self, place: int, ax: Axes) -> None:
        """Give each axis of numbers the limits that it first had, or round ones."""
        if ax.images or ax.get_aspect() != "auto" or ax.get_label() == "<colorbar>":
            return
        for name, axis in zip("xy", _both(ax), strict=True):
            low, high = getattr(ax, f"get_{name}lim")()
            if not isinstance(axis.get_major_locator(), MaxNLocator) or low >= high:
                continue
            first = self._limits.setdefault((place, axis.get_label_text()), (low, high))
            if (low, high) == first or not axis.get_label_text():
                continue
            data = getattr(ax.dataLim, f"interval{name}")
            if getattr(ax, f"get_autoscale{name}_on")() and data[0] < data[1]:
                low = data[0]  # or its margin alone could take the axis below zero
            getattr(ax, f"set_{name}lim")(steady_limits(first, (low, high)))

    def _lay_out(self, figure: Figure, ticks: list[list[list[str]]]) -> str:
        """Place the axes as before, unless their words need more room. Name the way."""
        room = [
            need
            for ax, (xs, ys) in zip(figure.axes, ticks, strict=True)
            for need in (
                ax.get_title().count("\n"),
                max((label.count("\n") for label in xs), default=0),
                max(map(len, ys), default=0),
            )
        ]
        legends = [*figure.legends, *(ax.get_legend() for ax in figure.axes)]
        entries = [len(legend.texts) if legend else 0 for legend in legends]
        labels = [(ax.get_xlabel() != "", ax.get_ylabel() != "") for ax in figure.axes]
        first = self._first_room.setdefault(kind := repr((entries, labels)), room)
        fits = all(need <= had for need, had in zip(room, first, strict=True))
        name = f"{kind} {first if fits else room}"
        if (engine := figure.get_layout_engine()) and name not in self._layouts:
            engine.execute(figure)
            self._layouts[name] = [ax.get_position(original=True) for ax in figure.axes]
        figure.set_layout_engine("none")
        for ax, position in zip(figure.axes, self._layouts.get(name, []), strict=False):
            ax.set_position(position)
        return name


def steady_limits(first: _Limits, wanted: _Limits) -> _Limits:
    """Keep the first limits if they suit, or else move them in a few large steps.

    Examples
    --------
    >>> [steady_limits((0, 100), (0, top))[1] for top in (20, 40, 100, 101, 149, 151)]
    [25.0, 100, 100, 150.0, 150.0, 200.0]
    """
    (start, end), (low, high) = first, wanted
    share = (high - low) / (end - start)
    slack = (end - start) / 1000  # less than a pixel
    if start - slack <= low and high <= end + slack and share >= _LEAST_FILLED:
        return first
    step = (end - start) * 2 ** math.ceil(math.log2(share)) / 4
    return (
        start + step * math.floor((low - start) / step + 1e-9),
        start + step * math.ceil((high - start) / step - 1e-9),
    )


def _both(ax: Axes) -> tuple[Axis, Axis]:
    return ax.xaxis, ax.yaxis


def _tick_labels(axis: Axis) -> list[str]:
    """Give the labels that an axis will show, without making its ticks."""
    places = axis.get_majorticklocs()
    labels = map(str, axis.get_major_formatter().format_ticks(list(places)))
    low, high = sorted(axis.get_view_interval())
    return [text for at, text in zip(places, labels, strict=True) if low <= at <= high]


def _draw_background(figure: Figure, renderer: RendererAgg) -> None:
    renderer.clear()
    figure.patch.draw(renderer)
    for ax in figure.axes:
        locator: Any = ax.get_axes_locator()
        ax.apply_aspect(locator(ax, renderer) if locator else None)
        for part in (ax.patch, *_both(ax)) if ax.axison and ax.get_visible() else ():
            part.draw(renderer)
