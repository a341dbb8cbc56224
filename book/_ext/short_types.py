"""Show numpy's array types in the API pages by their usual short names."""

import re
from typing import Any

from numpy.typing import ArrayLike
from sphinx.application import Sphinx
from sphinx.util.typing import stringify_annotation

_ARRAY_LIKE = stringify_annotation(ArrayLike, "smart")
_ARRAY = r"~numpy\.ndarray\[.*?~numpy\.dtype\[[\w.~]+(\[[\w.~]+\])?\]\]"


def _shorten(*arguments: Any) -> tuple[str | None, ...]:
    """Rewrite the last two arguments of the event: the signature and the return."""
    return tuple(
        text and re.sub(_ARRAY, "ndarray", text.replace(_ARRAY_LIKE, "ArrayLike"))
        for text in arguments[-2:]
    )


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-signature", _shorten)
    return {"parallel_read_safe": True}
