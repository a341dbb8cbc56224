"""A figure with controls: live in JupyterLab, and a plain picture in the book."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from typing import Any, TypeVar

import ipywidgets as widgets
from matplotlib.figure import Figure

from humops_lite.core.display import escape
from humops_lite.teaching.controls import Control
from humops_lite.teaching.live import Live, blank, picture
from humops_lite.teaching.redraw import Redrawer

_T = TypeVar("_T")
_MOST_REMEMBERED = 200  # pictures, of about 100 kB each
_bar: ContextVar[widgets.FloatProgress | None] = ContextVar("bar", default=None)


def explore(
    draw: Callable[..., str | None],
    *,
    alt: str,
    height: float = 3.6,
    button: str | None = None,
    **controls: Control,
) -> "Explorer":
    """Put controls on a figure. Make this the last line of a cell.

    Parameters
    ----------
    draw
        ``draw(figure, **values)`` draws on an empty figure. It may return a sentence
        to show with it, or draw nothing and return the reason. It is not called
        again for a position that has been seen.
    alt
        What the figure shows, for a reader who cannot see it.
    height
        Of the figure, in inches.
    button
        For slow work: redraw only when a button with this label is pressed. A bar
        follows any loop in `draw` that runs over `steps`.
    **controls
        From `humops_lite.teaching.controls`, named as the arguments of `draw`.
    """
    return Explorer(draw, alt=alt, height=height, button=button, controls=controls)


def steps(items: Sequence[_T] | Iterable[_T], total: int = 0) -> Iterator[_T]:
    """Loop over items, and move the bar of the explorer that is being drawn."""
    bar, total = _bar.get(), total or len(items)  # type: ignore[arg-type]
    for done, item in enumerate(items, start=1):
        yield item
        if bar is not None:
            bar.value = done / total


class Explorer(Live):
    """The result of `explore`."""

    def __init__(
        self,
        draw: Callable[..., str | None],
        *,
        alt: str,
        height: float,
        button: str | None,
        controls: dict[str, Control],
    ) -> None:
        self._draw, self._alt, self._height = draw, alt, height
        self._controls, self._live = controls, button is None
        self._starts = {w: w.value for c in controls.values() for w in c.inputs}
        self._resetting, self._redrawer = False, Redrawer()

        # Drawn outside any callback, so that an error fails the cell.
        self._png, self._html = self._render()
        self._seen = {self._position(): (self._png, self._html)}
        if os.environ.get("HUMOPS_SWEEP"):
            self._draw_extremes()

        self._picture = widgets.HTML(self._html)
        self._status = widgets.HTML()
        self._bar = widgets.FloatProgress(max=1.0, layout={"visibility": "hidden"})
        reset = widgets.Button(description="Reset")
        reset.on_click(self._reset)
        row = [reset, self._status]
        if button is not None:
            run = widgets.Button(
                description=button, button_style="primary", layout={"width": "auto"}
            )
            run.on_click(self._redraw)
            row = [run, reset, self._status, self._bar]
        for widget in self._starts:
            widget.observe(self._changed, "value")
        views = [control.view for control in controls.values()]
        self._box = widgets.VBox([*views, widgets.HBox(row), self._picture])

    def figure(self, **values: Any) -> tuple[Figure, str]:
        """Draw with some controls set to other values; give the figure and its note."""
        figure = blank(self._height)
        now = {name: control.read() for name, control in self._controls.items()}
        return figure, self._draw(figure, **now | values) or ""

    def _render(self, **values: Any) -> tuple[str, str]:
        """Return the picture in base 64, and HTML that shows it with its note."""
        figure, note = self.figure(**values)
        if not figure.axes and not note:
            raise RuntimeError("The explorer drew no figure and gave no reason.")
        caption = f'<p style="line-height:1.4">{escape(note)}</p>' if note else ""
        if not figure.axes:
            return "", caption
        png, image = picture(figure, alt=self._alt, redrawer=self._redrawer)
        return png, image + caption

    def _position(self) -> tuple[object, ...]:
        """Give what each input is set to; for a menu, the place of its option."""
        return tuple(getattr(widget, "index", widget.value) for widget in self._starts)

    def _draw_extremes(self) -> None:
        """Try each control at both ends and at every option, since tests cannot."""
        revealed = {name: True for name, c in self._controls.items() if c.reveals}
        for name, control in self._controls.items():
            for value in control.extremes:
                if value != control.read():
                    self._render(**revealed | {name: value})

    def _changed(self, _: object) -> None:
        if not self._live:
            self._status.value = "Settings changed: press the button to update."
        elif not self._resetting:
            self._redraw()

    def _reset(self, _: object) -> None:
        self._resetting = True
        for widget, start in self._starts.items():
            widget.value = start
        self._resetting = False
        self._redraw()

    def _redraw(self, _: object = None) -> None:
        self._status.value, position = "", self._position()
        if not self._live:
            self._bar.value, self._bar.layout.visibility = 0.0, "visible"
        token = _bar.set(self._bar)
        try:
            drawn = (
                self._seen.pop(position) if position in self._seen else self._render()
            )
            self._png, self._html = self._seen[position] = drawn
            if len(self._seen) > _MOST_REMEMBERED:
                del self._seen[next(iter(self._seen))]  # the longest unseen
        except Exception as error:  # JupyterLab would show nothing beside the figure
            self._png = ""
            self._html = f'<p role="alert"><b>No figure:</b> {escape(str(error))}</p>'
        finally:
            _bar.reset(token)
            self._bar.layout.visibility = "hidden"
        self._picture.value = self._html

    def _still(self) -> tuple[str, str, str]:
        shown = [control for control in self._controls.values() if not control.reveals]
        settings = [f"{control.label}: {control.words()}" for control in shown]
        caption = f"Shown with {'; '.join(settings)}. " if settings else ""
        return self._html, f"{caption}To move the controls", self._alt
