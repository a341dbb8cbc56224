"""A progress bar that appears only once the work has taken a second."""

import html
import sys
from collections.abc import Iterable
from typing import Any, TypeVar

_T = TypeVar("_T")


def progress(
    items: Iterable[_T], *, label: str, total: int | None = None
) -> Iterable[_T]:
    """Yield the items, with a bar that is wiped at the end."""
    from tqdm import tqdm

    shell = "IPython" in sys.modules and sys.modules["IPython"].get_ipython()
    where = {"file": _Line(), "position": 0} if hasattr(shell, "kernel") else {}
    return tqdm(items, desc=label, total=total, delay=1.0, leave=False, **where)


class _Line:
    """One line of a notebook's output. Standard error would leave a red box behind."""

    encoding = "utf-8"
    _handle: Any = None

    def write(self, text: str) -> None:
        from IPython.display import display

        line = html.escape(text.strip())
        shown = {"text/html": f"<pre>{line}</pre>" if line else "<span></span>"}
        if self._handle is not None:
            self._handle.update(shown, raw=True)
        elif line:
            self._handle = display(shown, raw=True, display_id=True)
