"""Display figures, explorers and exercises as the book's pages need them."""

import base64
import hashlib
import html
import json
from typing import Any

from IPython import get_ipython
from IPython.display import display
from matplotlib.figure import Figure

from humops_lite.core.display import escape
from humops_lite.teaching.exercise import Exercise
from humops_lite.teaching.explorer import Explorer
from humops_lite.teaching.own_widget import _OwnWidget
from humops_lite.teaching.redraw import Redrawer
from live_pages import frames, phone, positions


def install() -> None:
    """Stand between the kernel and its usual way of displaying things."""
    formatter = get_ipython().display_formatter
    usual = formatter.format

    def format(thing: Any, *options: Any, **more: Any) -> tuple[dict, dict]:
        if isinstance(thing, Explorer | _OwnWidget):
            return {"text/html": _explorer(thing), "text/plain": thing._alt}, {}
        if isinstance(thing, Exercise):
            display({"text/markdown": thing._repr_markdown_()}, raw=True)
            return {"text/html": _answer_box(thing), "text/plain": ""}, {}
        data, metadata = usual(thing, *options, **more)
        if isinstance(thing, Figure) and "image/png" in data:
            _save_narrow_form(thing, data["image/png"])
        return data, metadata

    formatter.format = format


def _save_narrow_form(figure: Figure, png: str | bytes) -> None:
    """Save it under the name that the book gives the wide one: its SHA-256."""
    content = base64.b64decode(png) if isinstance(png, str) else png
    phone.restack(figure)
    frames.save(Redrawer().image(figure), hashlib.sha256(content).hexdigest())


def _explorer(live: Explorer | _OwnWidget) -> str:
    inputs, fixed = positions.inputs_of(live)
    drawn, start = frames.draw_all(live, inputs)
    data = {
        "inputs": [vars(each) | {"values": None} for each in inputs],
        "frames": [frame._asdict() for frame in drawn],
    }
    settings = [f"{i.label}: {i.words[i.start]}" for i in inputs if i.kind == "range"]
    held = f"<b>Held fixed here:</b> {escape('; '.join(fixed))}. " if fixed else ""
    answer = ""
    if inputs and inputs[-1].kind == "reveal":  # the last input changes fastest
        summary = f"<summary>{escape(inputs[-1].label)}</summary>"
        answer = f"<details>{summary}{_frame(drawn[start + 1])}</details>"
    return (
        f'<div class="humops-explorer" data-explorer="{html.escape(json.dumps(data))}">'
        f'<div class="humops-frame">{_frame(drawn[start])}</div>'
        f'<div class="humops-still">{answer}<p><small><b>A still picture,</b> since '
        f"scripts are off. {escape('; '.join(settings))}.</small></p></div>"
        f"<p><small>{held}In JupyterLab every control moves freely.</small></p></div>"
    )


def _frame(frame: frames.Frame) -> str:
    picture = (
        '<picture><source media="(max-width: 600px)" '
        f'srcset="../_pictures/{frame.narrow}"><img src="../_pictures/{frame.wide}" '
        f'alt="{html.escape(frame.alt)}"></picture>'
    )
    sentence = f'<p aria-live="polite">{escape(frame.sentence)}</p>'
    return (picture if frame.wide else "") + sentence


def _answer_box(exercise: Exercise) -> str:
    """Give the page what `Exercise.check` needs: the right and the wrong answers."""
    data = {
        "right": float(exercise.solve(**exercise.figures)),
        "tolerance": exercise.tolerance,
        "unit": exercise.unit,
        "mistakes": [
            [float(method(**exercise.figures)), exercise._fill(cause)]
            for cause, method in exercise.mistakes.items()
        ],
    }
    attribute = html.escape(json.dumps(data, allow_nan=False))
    return f'<div class="humops-exercise" data-exercise="{attribute}"></div>'
