"""How a model describes the table that it takes."""

import difflib
import functools
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from humops_lite.core.checks import Bounds

REQUIRED: Any = object()


@dataclass(frozen=True)
class Column:
    """One input, given as a column of the table or as a setting.

    Attributes
    ----------
    meaning
        With the unit.
    kind
        A ``fraction`` lies from 0 to 1. It and an ``amount`` may be written as 5%.
        ``list`` is text, and ``numbers`` are numbers, with semicolons between the
        items. A ``period`` is a date, or a week or month that stands for its first day.
    default
        For a blank cell or an absent column.
    once
        It has one value for the whole table.
    aliases
        Other headers that mean the same.
    usual
        Headers that exports tend to use for it. The first one found serves, if nothing
        else gives the column and its cells are of the right kind.
    unit
        Such as ``days`` or ``per day``. A header in another unit is converted to it.
    optional_extra
        Even its own name is only a usual one, and no header is a misspelling of it.
    """

    name: str
    meaning: str
    _: KW_ONLY
    kind: Literal[
        "number",
        "whole",
        "fraction",
        "amount",
        "numbers",
        "text",
        "list",
        "flag",
        "date",
        "month",
        "period",
    ] = "number"
    default: Any = REQUIRED
    bounds: Bounds = field(default_factory=lambda: Bounds(at_least=0))
    options: tuple[str, ...] = ()
    once: bool = False
    aliases: tuple[str, ...] = ()
    usual: tuple[str, ...] = ()
    unit: str = ""
    optional_extra: bool = False

    @property
    def fallback(self) -> Any:
        """The value of a cell that is not given: the default, or None."""
        return None if self.default is REQUIRED else self.default

    @property
    def need(self) -> str:
        """Say whether it must be given, and what happens if it is not."""
        if self.default is REQUIRED:
            return "required"
        if self.default is None or self.default == ():
            return "optional"
        shown = (
            {True: "yes", False: "no"}[self.default] if self.kind == "flag" else None
        )
        return f"default {shown or self.default}"


def setting(name: str, meaning: str, **more: Any) -> Column:
    """Describe a column that has one value for the whole table."""
    return Column(name, meaning, once=True, **more)


def key(name: object) -> str:
    """Reduce a name to what matters: no case, accents, spacing or punctuation."""
    return _key(str(name))


@functools.lru_cache(maxsize=10_000)
def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold())


def by_key(columns: Iterable[Column]) -> dict[str, Column]:
    """Index columns by each of their names; a true name beats another's alias."""
    listed = list(columns)
    aliases = {key(alias): column for column in listed for alias in column.aliases}
    return aliases | {key(column.name): column for column in listed}


def nearest(name: object, among: Iterable[str], *, cutoff: float = 0.6) -> str | None:
    """Find the name most like a given one, if any is close."""
    keys: Mapping[str, str] = {key(other): other for other in among}
    close = difflib.get_close_matches(key(name)[:100], keys, n=1, cutoff=cutoff)
    return keys[close[0]] if close else None


def suggestion(name: object, among: Iterable[str]) -> str:
    """Word the nearest name as a question, to follow a sentence."""
    close = nearest(name, among)
    return f" Did you mean {close!r}?" if close else ""
