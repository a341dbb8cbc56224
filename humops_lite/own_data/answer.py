"""A recommendation, with all that is needed to explain it and to get it again."""

from dataclasses import dataclass
from importlib import metadata
from typing import Any

from humops_lite.tables.columns import REQUIRED
from humops_lite.tables.request import Format, Recommendation, Request


@dataclass(frozen=True)
class Answer:
    """What a model made of a request."""

    model: str
    form: Format
    request: Request
    recommendation: Recommendation

    @property
    def notes(self) -> list[str]:
        """What was assumed or left out in reading."""
        return self.request.notes

    def settings(self) -> list[tuple[str, str, str]]:
        """List each setting with its value, and where that came from."""
        request = self.request
        rows = [
            ("model", self.model, f"humops_lite {metadata.version('humops_lite')}"),
            ("file", request.name, request.digest and f"SHA-256 {request.digest[:16]}"),
            *((f"--{flag}", text, "you") for flag, text in request.options()),
            *((name, _text(value), "you") for name, value in request.settings.items()),
        ]
        for column in self.form.columns:
            if column.name in request.settings:
                continue
            if values := request.in_file(column.name):
                if len(values) == 1 and column.kind not in ("text", "period", "month"):
                    rows.append((column.name, _text(values[0]), "the file"))
            elif column.default not in (REQUIRED, None, ()):
                rows.append((column.name, _text(column.default), "default"))
        return rows


def _text(value: Any) -> str:
    """Write a value so that it can be typed after --set, with every figure."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):  # a list, or a year and a month
        return ";".join(_text(part) for part in value if part is not None)
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
