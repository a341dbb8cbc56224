"""The menus of the upload form, which name a file's columns and choose its rows."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from humops_lite.tables import cells
from humops_lite.tables.request import Format, Request

_CONDITIONS = 2
_MOST_VALUES = 3000
_LOOK = {"style": {"description_width": "170px"}, "layout": {"width": "400px"}}


class Menus:
    """What ``--column`` and ``--where`` are on the command line."""

    def __init__(self) -> None:
        self._values: dict[str, list[str]] = {}  # under each of the file's headers
        self._form: Format | None = None
        self._columns: dict[str, widgets.Dropdown] = {}
        self._conditions: list[tuple[widgets.Dropdown, widgets.Dropdown]] = []
        self.view = widgets.Accordion([widgets.VBox()], selected_index=None)
        self.view.set_title(0, "Name the columns, and choose rows")

    def offer(self, form: Format, source: Path, settings: Mapping[str, Any]) -> None:
        """Fill the menus from a file. For the same file and model, keep the choices."""
        grids = (
            [] if form.more_sheets else Request(source, form.columns, settings).grids()
        )
        values = {
            title: sorted(map(cells.text, grid.distinct(place)[:_MOST_VALUES]))
            for grid in reversed(grids)
            for place, title in enumerate(grid.header)
            if title
        }
        if (values, form) == (self._values, self._form):
            return
        self._values, self._form = values, form
        headers = [("(found by its name)", None), *((title, title) for title in values)]
        self._columns = {
            column.name: widgets.Dropdown(
                options=headers, description=column.name, **_LOOK
            )
            for column in form.columns
            if not column.once
        }
        self._conditions = [self._condition() for _ in range(_CONDITIONS)]
        rows = [*self._conditions, list(self._columns.values())]
        wrap = {"flex_flow": "row wrap"}
        self.view.children = [
            widgets.VBox([widgets.HBox(r, layout=wrap) for r in rows])
        ]
        self.view.layout.display = None if values else "none"

    def read(self) -> dict[str, Any]:
        """Give the choices, as the settings ``columns`` and ``where``."""
        where: dict[str, list[str]] = {}
        for header, value in self._conditions:
            if header.value and value.value:
                where.setdefault(header.value, []).append(value.value)
        named = {name: menu.value for name, menu in self._columns.items() if menu.value}
        return {"columns": named, "where": where}

    def _condition(self) -> tuple[widgets.Dropdown, widgets.Dropdown]:
        headers = [("(all rows)", None), *((title, title) for title in self._values)]
        header = widgets.Dropdown(
            options=headers, description="Only rows where", **_LOOK
        )
        value = widgets.Dropdown(description="is", **_LOOK)

        def list_values(change: Any) -> None:
            value.options = self._values.get(change.new, [])
            value.index = 0 if value.options else None

        header.observe(list_values, "value")
        return header, value
