"""Show a reader's own widget: live in JupyterLab, and as a picture in the book."""

import contextlib
import io
import os
from typing import Any

import ipywidgets as widgets
from IPython.display import display
from matplotlib import pyplot

from humops_lite.core import checks
from humops_lite.core.display import escape
from humops_lite.teaching.live import Live, picture

__all__ = ["display_widget"]


def display_widget(panel: widgets.interactive, *, alt: str) -> None:
    """Do what ``display(panel)`` does, and keep a picture for pages with no Python.

    Parameters
    ----------
    panel
        The result of ``ipywidgets.interactive``.
    alt
        What it shows, for a reader who cannot see it.
    """
    if not isinstance(panel, widgets.interactive):
        raise checks.invalid("panel", panel, "the result of widgets.interactive")
    display(_OwnWidget(panel, alt))


class _OwnWidget(Live):
    def __init__(self, panel: widgets.interactive, alt: str) -> None:
        self._box, self._alt = panel, alt
        self._controls = {control._kwarg: control for control in panel.kwargs_widgets}
        # Drawn outside any callback, so that an error fails the cell.
        self._png, self._html = self._render()
        for name, control in self._controls.items():
            if hasattr(control, "style"):  # or a long label is cut short
                control.style.description_width = "initial"
                control.layout.width = control.layout.width or "min(520px, 98%)"
            if os.environ.get("HUMOPS_SWEEP") and hasattr(control, "max"):
                self._render(**{name: control.min})
                self._render(**{name: control.max})
        if widgets.__version__.startswith("7."):  # version 8 draws when it is made
            panel.update()

    def _render(self, **changes: Any) -> tuple[str, str]:
        """Call the reader's function; give its last PNG, and HTML of all it showed."""
        values = {name: c.get_interact_value() for name, c in self._controls.items()}
        already_open, printed = set(pyplot.get_fignums()), io.StringIO()
        with contextlib.redirect_stdout(printed):
            self._box.f(**values | changes)
        png, text = "", printed.getvalue()
        html = f"<pre>{escape(text)}</pre>" if text else ""
        for number in sorted(set(pyplot.get_fignums()) - already_open):
            png, image = picture(pyplot.figure(number), alt=self._alt)
            html += image
            pyplot.close(number)
        return png, html

    def _still(self) -> tuple[str, str, str]:
        settings = "; ".join(
            f"{getattr(control, 'description', name)}: {control.value}"
            for name, control in self._controls.items()
        )
        return self._html, f"Shown with {settings}. To move the controls", self._alt
