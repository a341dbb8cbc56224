"""Tell the chapters' kernels that they are making the pages of the book."""

import os

from sphinx.application import Sphinx


def setup(app: Sphinx) -> dict[str, bool]:
    os.environ["HUMOPS_BOOK"] = "1"
    return {"parallel_read_safe": True}
