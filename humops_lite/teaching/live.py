"""A widget in JupyterLab, a still picture in the book, and a hint when reopened."""

import base64
import html
import io
import warnings
from typing import Any

import ipywidgets as widgets
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from humops_lite.core.display import escape
from humops_lite.teaching import style
from humops_lite.teaching.redraw import Redrawer

# A saved notebook keeps this line but not the widget, which hides it while it lives.
_WHEN_REOPENED = (
    "<style>.jp-OutputArea:has(.humops-live) .jp-OutputArea-child:has(.humops-asleep)"
    '{display:none}</style><p class="humops-asleep"><b>No controls above?</b> They are '
    "not saved with a notebook. Choose <i>Run</i>, then <i>Run All Cells</i>.</p>"
)


class Live:
    """Base of what shows as a widget. Subclasses set `_box`, and define `_still`."""

    _box: widgets.Box
    _png = ""  # the picture in base 64, for viewers that show no HTML

    def _still(self) -> tuple[str, str, str]:
        """Give HTML for the book, the start of a caption for it, and alt text."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        still, caption, alt = self._still()
        view = {"model_id": self._box.model_id, "version_major": 2, "version_minor": 0}
        return {
            "application/vnd.jupyter.widget-view+json": view,
            "text/html": f'<div class="humops-explorer">{still}<p><small>'
            f"<b>A still picture.</b> {escape(caption)}, start <code>humops lab</code> "
            "and run this chapter.</small></p></div>",
            "text/plain": alt,
        } | ({"image/png": self._png} if self._png else {})

    def _ipython_display_(self) -> None:
        self._box.add_class("humops-live")
        display(self._repr_mimebundle_(), {"text/html": _WHEN_REOPENED}, raw=True)


def blank(height: float) -> Figure:
    """Make an empty figure of the book's width, which pyplot knows nothing of."""
    return Figure(figsize=(style.WIDTH, height), dpi=style.DPI, layout="constrained")


def picture(
    figure: Figure, *, alt: str, redrawer: Redrawer | None = None
) -> tuple[str, str]:
    """Give a figure as a PNG in base 64, and as HTML that shows it."""
    buffer = io.BytesIO()
    with warnings.catch_warnings():  # a name in a script that the font lacks is boxes
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does")
        if redrawer:
            redrawer.image(figure).save(buffer, "png", compress_level=1)
        else:  # savefig would draw it twice, once only to lay it out
            FigureCanvasAgg(figure).print_png(buffer, pil_kwargs={"compress_level": 3})
    png = base64.b64encode(buffer.getvalue()).decode()
    width, height = (round(x) for x in figure.bbox.size)
    return png, (
        f'<img src="data:image/png;base64,{png}" alt="{html.escape(alt)}" '
        f'width="{width}" height="{height}" style="max-width:100%;height:auto">'
    )
