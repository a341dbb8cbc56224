"""The frozen records that hold every model's inputs and results."""

import dataclasses
import inspect
import textwrap
from collections.abc import Mapping
from typing import Any, ClassVar, Self, dataclass_transform

import numpy as np

from humops_lite.core import checks
from humops_lite.core.display import brief, escape, html_table
from humops_lite.core.distributions import definition, is_distribution


def about(
    meaning: str,
    more: str = "",
    *,
    default: Any = dataclasses.MISSING,
    shown: bool = True,
) -> Any:
    """Declare a field, and describe it once for both the HTML view and the docstring.

    `meaning` is a phrase with the unit. `more` is sentences for the docstring alone.
    ``shown=False`` keeps a bulky field out of the views and out of `sweep`.
    """
    described = {"about": meaning, "more": more}
    return dataclasses.field(default=default, repr=shown, metadata=described)


def _with_fields(record: Any) -> str:
    """Complete a record's docstring with a numpydoc section on its fields."""
    lines = [record._section, "-" * len(record._section)]
    for field in dataclasses.fields(record):
        if meaning := field.metadata.get("about"):
            text = f"{meaning[0].upper()}{meaning[1:]}. {field.metadata['more']}"
            body = textwrap.fill(" ".join(text.split()), 84, break_on_hyphens=False)
            lines += [field.name, textwrap.indent(body, "    ")]
    manual = inspect.cleandoc(record.__doc__ or "")
    if len(lines) == 2:
        return manual
    before, title, after = manual.partition("\n\nExamples\n")
    return before + "\n\n" + "\n".join(lines) + title + after


@dataclass_transform(
    kw_only_default=True, frozen_default=True, field_specifiers=(about,)
)
class Record:
    """Subclasses are frozen, keyword-only dataclasses that show as a small table."""

    __dataclass_fields__: ClassVar[dict[str, Any]]
    _section: ClassVar[str] = "Attributes"  # of the docstring, for the fields

    def __init_subclass__(cls) -> None:
        dataclasses.dataclass(frozen=True, kw_only=True, repr=False, eq=False)(cls)
        cls.__doc__ = _with_fields(cls)

    def __post_init__(self) -> None:
        for name, value in (vars(self) | self._checked()).items():
            if isinstance(value, np.ndarray):
                value = value.view()
                value.flags.writeable = False
            object.__setattr__(self, name, value)

    def _checked(self) -> dict[str, Any]:
        """Check the fields, and return those to be stored in a cleaner form."""
        return {}

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and _same(_values(self), _values(other))

    def __hash__(self) -> int:
        simple = (v for v in _values(self) if np.isscalar(v) and v == v)
        return hash((type(self), *simple))

    def __repr__(self) -> str:
        parts = (f"{name}={brief(value)}" for name, value in summary(self).items())
        return f"{type(self).__name__}({', '.join(parts)})"

    def _repr_html_(self) -> str:
        fields = self.__dataclass_fields__
        rows = [
            (
                f"<code>{name}</code>",
                escape(brief(value)),
                escape(fields[name].metadata.get("about", "")),
            )
            for name, value in summary(self).items()
        ]
        return html_table(rows, header=(type(self).__name__, "value", "meaning"))


class Inputs(Record):
    """A record that is checked once, when it is made: the base of each Problem."""

    _section = "Parameters"

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed, checked like a new one."""
        for name in changes:
            checks.option("A field's name", name, self.__dataclass_fields__)
        return dataclasses.replace(self, **changes)


def summary(record: Any) -> dict[str, Any]:
    """Collect the fields of a dataclass that are meant to be shown."""
    return {
        field.name: getattr(record, field.name)
        for field in dataclasses.fields(record)
        if field.repr and not field.name.startswith("_")
    }


def _values(record: Any) -> list[Any]:
    return [getattr(record, field.name) for field in dataclasses.fields(record)]


def _same(a: Any, b: Any) -> bool:
    """Compare by value, arrays and distributions too, where NaN equals NaN."""
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        a, b = np.asarray(a), np.asarray(b)
        return np.array_equal(a, b, equal_nan=a.dtype.kind == b.dtype.kind == "f")
    if hasattr(a, "equals"):  # a DataFrame
        return bool(a.equals(b))
    if is_distribution(a) and is_distribution(b):
        return a is b or _same(definition(a), definition(b))
    if isinstance(a, Mapping) and isinstance(b, Mapping):
        return a.keys() == b.keys() and all(_same(a[key], b[key]) for key in a)
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(map(_same, a, b))
    return bool(a == b or (a != a and b != b))
