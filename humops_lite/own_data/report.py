"""A result as one self-contained web page, for a manager to read or print."""

import math
from datetime import date
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from matplotlib.figure import Figure

from humops_lite.core.lp import SolverError
from humops_lite.own_data.answer import Answer
from humops_lite.teaching import style
from humops_lite.teaching.live import blank, picture

_RISE = 0.1


def page(answer: Answer) -> str:
    """Write the page. It solves the problem again for each input that may matter."""
    found, form = answer.recommendation, answer.form
    brief, changes = found.brief(), sensitivity(answer)
    found.draw(main := blank(3.8))
    figures = [main, _bars(changes, form.outcome)] if changes else [main]
    pages = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    pages.filters["cell"] = _cell
    template = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    return pages.from_string(template).render(
        form=form,
        answer=answer,
        advice=brief.words or found.advice,
        notes=[found.advice] * bool(brief.words) + answer.notes,
        today=date.today(),
        orders=_table(brief.orders),
        comparison=_table(brief.comparison),
        settings=_table(
            pd.DataFrame(answer.settings(), columns=["Setting", "Value", "From"])
        ),
        figures=[_image(figure) for figure in figures],
        outcome=float(found.outcome),
    )


def sensitivity(answer: Answer) -> dict[str, float]:
    """Give the outcome's change in percent if each input is a tenth higher."""
    found, changes = answer.recommendation, {}
    for name in answer.form.drivers if found.outcome else ():
        request = answer.request.varied(name, 1 + _RISE, found.inputs.get(name))
        if request is None:
            continue
        try:
            again = request.run(answer.form.solve)
        except (ValueError, SolverError):  # as when a probability would pass 1
            continue
        changes[name] = 100 * (again.outcome / found.outcome - 1)
    return dict(sorted(changes.items(), key=lambda change: -abs(change[1])))


def _bars(changes: dict[str, float], outcome: str) -> Figure:
    figure = blank(1.3 + 0.32 * len(changes))
    (ax,) = style.panels(figure=figure)
    names = [name.replace("_", " ") for name in changes]
    bars = ax.barh(names, list(changes.values()), color=style.BLUE, height=0.6)
    ax.bar_label(bars, [f"{x:+.1f}%" for x in changes.values()], padding=3, fontsize=9)
    ax.axvline(0, color=style.BLACK, linewidth=0.8)
    reach = 1.25 * max(1, *map(abs, changes.values()))
    ax.set_xlim(-reach, reach)
    ax.invert_yaxis()
    ax.grid(False)
    matters = abs(next(iter(changes.values()))) >= 0.05
    title = (
        f"The result depends most on {names[0]}"
        if matters
        else "None of these moves it"
    )
    measure = outcome.partition(" (")[0].lower()
    style.label(
        ax, title, x=f"Change in {measure} if the input is 10% higher (%)", y=""
    )
    return figure


def _image(figure: Figure) -> dict[str, str]:
    alt = ". ".join(
        filter(None, (ax.get_title().replace("\n", " ") for ax in figure.axes))
    )
    return {"png": picture(figure, alt=alt)[0], "alt": alt}


def _table(frame: pd.DataFrame) -> dict[str, Any]:
    numeric = [pd.api.types.is_numeric_dtype(frame[name]) for name in frame]
    return {
        "header": list(frame),
        "numeric": numeric,
        "rows": frame.astype(object).to_numpy().tolist(),
    }


def _cell(value: Any) -> str:
    """Write a number whole or to three figures, and a missing one as nothing."""
    if not isinstance(value, int | float):
        return "" if value is None else str(value)
    if math.isnan(value):
        return ""
    if abs(value) >= 100 or value % 1 == 0:
        return f"{value:,.0f}"
    return f"{round(value, 3):.3g}"
