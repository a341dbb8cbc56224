"""Collect the commands that the README, the manual and the chapters print."""

import re

from tests.notebooks import NOTEBOOKS, ROOT, text

# In the order in which a reader meets them.
PAGES = [ROOT / "README.md", ROOT / "book" / "install.md"]
PAGES += [page for page in sorted(ROOT.glob("book/*.md")) if page not in PAGES]
PAGES += [*sorted(ROOT.glob("book/*/*.md")), *NOTEBOOKS]


def prose(page):
    return text(page, "markdown") if page in NOTEBOOKS else page.read_text("utf-8")


def commands(page):
    """List the lines of a page's ``bash`` blocks. A synopsis is a ``text`` block."""
    blocks = re.findall(r"^```bash\n(.*?)^```", prose(page), flags=re.DOTALL | re.M)
    return [line for block in blocks for line in block.splitlines() if line]
