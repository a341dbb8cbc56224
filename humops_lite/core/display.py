"""Short text and HTML for numbers, arrays and tables."""

import html
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import is_dataclass

import numpy as np

from humops_lite.core import distributions

_MOST_ITEMS = 8
_CELL = "text-align:left;vertical-align:top;padding:0.2em 0.7em"


def brief(value: object) -> str:
    """Write a value in a line: six figures of a number, the start of a long list."""
    if isinstance(value, bool | np.bool_ | str) or value is None:
        return str(value)
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        x = float(value) + 0.0  # no minus sign on zero
        return f"{x:.0f}" if math.isfinite(x) and 1e5 <= abs(x) < 1e15 else f"{x:.6g}"
    if isinstance(value, np.ndarray):
        if value.ndim > 1 and value.size > 2 * _MOST_ITEMS:
            return f"<array of shape {value.shape}>"
        return brief(value.tolist())
    if isinstance(value, Mapping):
        return "{" + _first([f"{k}: {brief(v)}" for k, v in value.items()]) + "}"
    if is_dataclass(value):
        return f"<{type(value).__name__}>"
    if hasattr(value, "_fields"):  # a named tuple names its own parts
        return str(value)
    if isinstance(value, list | tuple | range):
        return "[" + _first([brief(item) for item in value]) + "]"
    return str(distributions.describe(value))


def escape(text: str) -> str:
    """Make text safe in HTML. The span keeps MathJax from pairing dollar signs."""
    return html.escape(text).replace("$", "<span>$</span>")


def html_table(rows: Iterable[Sequence[str]], header: Sequence[str] = ()) -> str:
    """Lay out cells, already HTML, in a table that scrolls on a narrow screen."""

    def line(tag: str, cells: Sequence[str]) -> str:
        inner = "".join(f'<{tag} style="{_CELL}">{cell}</{tag}>' for cell in cells)
        return f"<tr>{inner}</tr>"

    head = f"<thead>{line('th', header)}</thead>" if header else ""
    body = "".join(line("td", row) for row in rows)
    return (
        '<div style="overflow-x:auto"><table style="margin-left:0;font-size:0.9em;'
        f'table-layout:auto;min-width:36em">{head}<tbody>{body}</tbody></table></div>'
    )


def _first(items: list[str]) -> str:
    if len(items) > _MOST_ITEMS:
        items = [*items[: _MOST_ITEMS - 2], f"... {len(items)} in all"]
    return ", ".join(items)
