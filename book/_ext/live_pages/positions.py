"""Choose where each control can stand on a web page, from ``book/positions.toml``."""

import os
import tomllib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import numpy as np

from humops_lite.teaching.controls import Control
from humops_lite.teaching.explorer import Explorer
from humops_lite.teaching.own_widget import _OwnWidget

CHOSEN = tomllib.loads(
    (Path(__file__).parents[2] / "positions.toml").read_text("utf-8")
)
_OWN_WIDGET_STOPS = {1: 12, 2: 6}  # on each slider, by the number of sliders


@dataclass(frozen=True)
class Input:
    """A control on a page: a "range", a "checkbox" or the "reveal"."""

    name: str
    label: str
    kind: str
    values: list[Any]
    words: list[str]
    start: int


def inputs_of(live: Explorer | _OwnWidget) -> tuple[list[Input], list[str]]:
    """Give the inputs that move, with the reveal last, and words for the rest."""
    if isinstance(live, _OwnWidget):
        stops = _OWN_WIDGET_STOPS.get(len(live._controls), 3)
        inputs = [_spread(name, w, stops) for name, w in live._controls.items()]
        fixed = []
    else:
        chosen = dict(CHOSEN[name_of(live)])
        inputs, fixed = [], []
        for name, control in live._controls.items():
            if name in chosen or control.reveals:
                inputs.append(_chosen(name, control, chosen.pop(name, None)))
            else:
                fixed.append(f"{control.label}: {control.words()}")
        if chosen:
            raise KeyError(f"{name_of(live)} has no control {', '.join(chosen)}.")
    if os.environ.get("HUMOPS_FEW_POSITIONS"):
        inputs = [
            _near_start(each, 2 if n == 0 or each.kind != "range" else 1)
            for n, each in enumerate(inputs)
        ]
    return sorted(inputs, key=lambda each: each.kind == "reveal"), fixed


def name_of(explorer: Explorer) -> str:
    """Name an explorer by its `draw`: "airlift.prices" for airlift's _draw_prices."""
    draw = getattr(explorer._draw, "func", explorer._draw)
    model = draw.__module__.split(".")[-2]
    return f"{model}.{draw.__name__.removeprefix('_draw_')}"


def _chosen(name: str, control: Control, chosen: Any) -> Input:
    view, now = control.view, control.read()
    if isinstance(now, bool):
        kind = "reveal" if control.reveals else "checkbox"
        return Input(name, control.label, kind, [False, True], ["no", "yes"], int(now))
    if isinstance(view, widgets.Dropdown):
        menu = dict(view.options)
        options = menu if chosen == "all" else {words: menu[words] for words in chosen}
    elif isinstance(chosen, dict):  # a checklist, as a few named sets
        options = {words: tuple(ticked) for words, ticked in chosen.items()}
    elif view.min <= min(chosen) and max(chosen) <= view.max:
        options = {f"{value:,g}": type(now)(value) for value in chosen}
    else:
        raise ValueError(f"{chosen} lies outside the slider {control.label}.")
    values = list(options.values())
    return Input(name, control.label, "range", values, list(options), values.index(now))


def _spread(name: str, slider: Any, stops: int) -> Input:
    """Space stops evenly along a slider, with the nearest moved to where it starts."""
    steps = np.linspace(0, (slider.max - slider.min) // slider.step, stops).round()
    values = np.unique(slider.min + slider.step * steps).astype(type(slider.value))
    values[start := int(np.abs(values - slider.value).argmin())] = slider.value
    words = [f"{value:,g}" for value in values]
    return Input(name, slider.description, "range", values.tolist(), words, start)


def _near_start(full: Input, count: int) -> Input:
    """Keep the start, and perhaps one neighbour, for a quick build."""
    kept = slice(first := max(full.start - count + 1, 0), first + count)
    return replace(
        full, values=full.values[kept], words=full.words[kept], start=full.start - first
    )
