"""A progress bar that appears only once the work has taken a second."""

from collections.abc import Iterable
from typing import TypeVar

_T = TypeVar("_T")


def progress(
    items: Iterable[_T], *, label: str, total: int | None = None
) -> Iterable[_T]:
    """Yield the items, with a bar on standard error that is wiped at the end."""
    from tqdm import tqdm  # the text bar works alike in a terminal and a notebook

    return tqdm(items, desc=label, total=total, delay=1.0, leave=False)
