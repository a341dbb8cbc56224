"""Have the chapters' kernels draw for the web, and put what they draw in the pages."""

import os
import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

_HERE = Path(__file__).parent
_FIGURE = re.compile(r'<img [^>]*src="((?:\.\./)*)_images/(\w+)\.png"[^>]*>')


def setup(app: Sphinx) -> dict[str, bool]:
    (pictures := Path(app.outdir, "_pictures")).mkdir(parents=True, exist_ok=True)
    paths = filter(None, [str(_HERE), os.environ.get("PYTHONPATH")])
    os.environ["PYTHONPATH"] = os.pathsep.join(paths)
    os.environ["PYTHONSTARTUP"] = str(_HERE / "live_pages" / "startup.py")
    os.environ |= {"HUMOPS_PICTURES": str(pictures), "TQDM_DISABLE": "1"}
    app.connect("html-page-context", _offer_narrow_figures)
    return {"parallel_read_safe": True}


def _offer_narrow_figures(
    app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: object
) -> None:
    """Let a phone choose a figure's narrow form, which is named after the wide one."""

    def both(image: re.Match[str]) -> str:
        narrow = f"_pictures/{image[2]}.webp"
        if not Path(app.outdir, narrow).exists():
            return image[0]
        source = f'<source media="(max-width: 600px)" srcset="{image[1]}{narrow}">'
        return f"<picture>{source}{image[0]}</picture>"

    if "body" in context:
        context["body"] = _FIGURE.sub(both, context["body"])
