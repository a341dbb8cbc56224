"""The form of chapter 10: upload a file, solve it, and save the result."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from humops_lite.core import checks
from humops_lite.core.display import brief, escape, html_table
from humops_lite.core.lp import SolverError
from humops_lite.core.models import MODELS
from humops_lite.own_data import solving
from humops_lite.own_data.answer import Answer
from humops_lite.own_data.menus import Menus
from humops_lite.teaching.live import Live, blank, picture

_MOST_ROWS_SHOWN = 12
_CHOICES = (solving.HISTORY, *MODELS)
_ENDINGS = ".csv,.tsv,.txt,.xlsx,.xls,.ods"


def columns(*models: str) -> Any:
    """Show the columns that the models named take, or those of all models."""
    from IPython.display import HTML

    sections = [
        f"<details><summary><b>{model}</b></summary>{_guide(model)}</details>"
        for model in models or _CHOICES
    ]
    return HTML(f"<div>{''.join(sections)}</div>")


def workbench(model: str = "airlift") -> "_Workbench":
    """Show the form, with a model's example solved. Make this a cell's last line."""
    return _Workbench(checks.option("model", model, _CHOICES))


class _Workbench(Live):
    def __init__(self, model: str) -> None:
        self._uploads: dict[widgets.FileUpload, tuple[str, bytes]] = {}
        self._answer: Answer | None = None
        self._model = widgets.Dropdown(
            options=_CHOICES, value=model, description="Model"
        )
        self._file = widgets.FileUpload(accept=_ENDINGS)
        self._second = widgets.FileUpload(accept=_ENDINGS, description="Second table")
        self._second.layout.width = "auto"
        self._menus = Menus()
        self._settings = widgets.Textarea(
            description="Settings", placeholder="One a line, such as decimal=comma"
        )
        self._target = widgets.Text("report.html", description="Save as")
        self._status, self._report = widgets.HTML(), widgets.HTML()
        self._box = widgets.VBox(
            [
                self._model,
                widgets.HBox(
                    [
                        self._file,
                        self._second,
                        self._button("Use the example", self._forget),
                    ]
                ),
                self._menus.view,
                widgets.HBox([self._settings, self._button("Solve", self._solve)]),
                widgets.HBox([self._target, self._button("Save", self._save)]),
                self._status,
                self._report,
            ]
        )
        self._solve()  # outside any callback, so that an error fails the cell
        self._model.observe(lambda _: self._attempt(self._solve), "value")
        for upload in (self._file, self._second):
            upload.observe(self._receive, "value")

    def _button(self, label: str, action: Callable[[], None]) -> widgets.Button:
        button = widgets.Button(description=label)
        button.on_click(lambda _: self._attempt(action))
        return button

    def _attempt(self, action: Callable[[], None]) -> None:
        try:
            action()
        except Exception as error:  # JupyterLab would show nothing beside the form
            expected = isinstance(error, ValueError | OSError | SolverError)
            text = (
                str(error).replace(", or add --force", "") if expected else repr(error)
            )
            look = "white-space:pre-wrap;line-height:1.4"
            self._status.value = f'<p role="alert" style="{look}">{escape(text)}</p>'

    def _receive(self, change: Any) -> None:
        files = change.new
        if isinstance(files, dict):  # ipywidgets 7
            files = [file | {"name": name} for name, file in files.items()]
        if files:
            name, content = Path(files[-1]["name"]).name, bytes(files[-1]["content"])
            if change.owner is self._file:  # a new file owes nothing to the last one's
                self._uploads.clear()
            self._uploads[change.owner] = name, content
            self._attempt(self._solve)

    def _forget(self) -> None:
        self._uploads.clear()
        self._solve()

    def _solve(self) -> None:
        model, self._answer = self._model.value, None
        self._status.value = "Solving..."
        self._report.value = (
            f"<details><summary>Columns</summary>{_guide(model)}</details>"
        )
        settings: dict[str, Any] = solving.settings_from(
            filter(str.strip, self._settings.value.splitlines())
        )
        with tempfile.TemporaryDirectory() as folder:
            paths = {}
            for number, (upload, (name, content)) in enumerate(self._uploads.items()):
                paths[upload] = Path(folder, str(number), name)
                paths[upload].parent.mkdir()
                paths[upload].write_bytes(content)
            source = paths.get(self._file, Path(folder, "example.csv"))
            if self._file not in paths:
                solving.write_template(model, source)
            settings["join"] = paths.get(self._second)
            form = solving.format_of(model)
            self._menus.offer(form, source, settings)
            self._answer = solving.recommend(
                model, source, settings | self._menus.read()
            )
        self._report.value += _report(self._answer)
        self._status.value = escape(f"Solved {source.name} with {model}.")

    def _save(self) -> None:
        if self._answer is None:
            raise ValueError("There is no result to save: solve a file first.")
        path = Path(self._target.value).expanduser()
        solving.save(self._answer, path, force=False)
        self._status.value = escape(f"Saved {path}.")

    def _still(self) -> tuple[str, str, str]:
        caption = f"Shown with the example for {self._model.value}. To upload a file"
        return self._report.value, caption, "A form that solves a file of your own."


def _guide(model: str) -> str:
    header, *rows = solving.guide(model)
    cells = [[f"<code>{name}</code>", *map(escape, rest)] for name, *rest in rows]
    summary = escape(solving.format_of(model).summary)
    return f"<p>{summary}</p>{html_table(cells, header)}"


def _report(answer: Answer) -> str:
    found = answer.recommendation
    figure = blank(3.6)
    found.draw(figure)
    shown = found.table.head(_MOST_ROWS_SHOWN).map(brief, na_action="ignore").fillna("")
    more = len(found.table) - len(shown)
    notes = "".join(f"<li>{escape(note)}</li>" for note in answer.notes)
    return (
        '<div style="line-height:1.4;contain:inline-size">'  # a wide table scrolls
        "<p><b>What was understood</b></p>"
        f"<ul>{notes}</ul><p><b>Recommendation.</b> {escape(found.advice)}</p>"
        f"<p><b>Take care.</b> {escape(answer.form.assumption)}</p>"
        + html_table(shown.map(escape).to_numpy().tolist(), list(map(escape, shown)))
        + (f"<p>Save the result to see {more:,} more rows.</p>" if more else "")
        + picture(figure, alt=figure.axes[0].get_title().replace("\n", " "))[1]
        + "</div>"
    )
