"""The controls of an explorer: sliders, menus and tick boxes with plain labels."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets

from humops_lite.core.display import brief


@dataclass(frozen=True, kw_only=True)
class Control:
    """One input of an explorer, made by a function of this module."""

    label: str
    view: widgets.Widget  # what the reader sees
    inputs: Sequence[widgets.Widget]  # the widgets in it that hold a value
    read: Callable[[], Any]  # the value to draw
    words: Callable[[], str]  # that value, for a caption
    extremes: Sequence[Any]  # the values that the tests draw
    reveals: bool = False  # whether it is the button that shows the answer


def slider(
    label: str, low: float, high: float, *, value: float, step: float
) -> Control:
    """Make a slider, of whole numbers if all four numbers are ints."""
    shared = {"min": low, "max": high, "step": step, "value": value}
    shared |= {"continuous_update": False}
    if all(isinstance(x, int) for x in (low, high, value, step)):
        widget = widgets.IntSlider(**shared, readout_format=",d")
    else:
        decimals = len(f"{step:f}".rstrip("0").partition(".")[2])
        widget = widgets.FloatSlider(**shared, readout_format=f",.{decimals}f")
    return _single(label, widget, [low, high], lambda: brief(widget.value))


def choice(label: str, options: Mapping[str, Any], *, value: Any) -> Control:
    """Make a menu, from the words shown to the values they stand for."""
    widget = widgets.Dropdown(options=list(options.items()), value=value)
    return _single(label, widget, list(options.values()), lambda: widget.label)


def checkbox(label: str, *, value: bool = False) -> Control:
    """Make one tick box."""
    box = widgets.Checkbox(value=value, indent=False)
    return _single(label, box, [False, True], lambda: "yes" if box.value else "no")


def reveal(label: str) -> Control:
    """Make a button that stays down. `draw` hides the answer until it is true."""
    button = widgets.ToggleButton(description=label, icon="eye", button_style="info")
    button.layout = {"width": "max-content"}
    return Control(
        label=label,
        view=button,
        inputs=[button],
        read=lambda: button.value,
        words=lambda: "yes" if button.value else "no",
        extremes=[False, True],
        reveals=True,
    )


def checklist(
    label: str, options: Mapping[str, Any], *, value: Collection[Any]
) -> Control:
    """Make a group of tick boxes. Its value is a tuple of the options ticked."""
    boxes = [
        widgets.Checkbox(
            value=option in value,
            description=words,
            indent=False,
            layout={"width": "auto", "height": "22px"},
        )
        for words, option in options.items()
    ]
    columns = {"grid_template_columns": "repeat(auto-fill, minmax(240px, 1fr))"}
    every = tuple(options.values())
    return Control(
        label=label,
        view=widgets.VBox(
            [widgets.Label(label), widgets.GridBox(boxes, layout=columns)]
        ),
        inputs=boxes,
        read=lambda: tuple(o for o, b in zip(every, boxes, strict=True) if b.value),
        words=lambda: f"{sum(box.value for box in boxes)} of {len(boxes)} ticked",
        extremes=[(), every],
    )


def _single(
    label: str, widget: widgets.Widget, extremes: list[Any], words: Callable[[], str]
) -> Control:
    widget.description = label
    widget.style.description_width = "270px"
    widget.layout = {"width": "620px", "max_width": "98%"}
    return Control(
        label=label,
        view=widget,
        inputs=[widget],
        read=lambda: widget.value,
        words=words,
        extremes=extremes,
    )
