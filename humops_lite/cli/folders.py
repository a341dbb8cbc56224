"""Find the folder that a student works in, from wherever they start."""

import contextlib
import json
import os
from pathlib import Path

import click

from humops_lite.cli import chapters

_DEFAULT = "humops-chapters"
_MOST_REMEMBERED = 10


def working_folder() -> Path:
    """Find chapters here, in the usual folder, above, or where they were last used.

    Among those used before, the student's own chapters go before a handout.
    """
    here = Path.cwd()
    for folder in (here, here / _DEFAULT, *here.parents):
        if _holds_chapters(folder):
            return folder
    used = _remembered()
    if used and not _holds_chapters(used[0]):
        click.echo(
            f"Your chapters are no longer in {used[0]}. If you moved them, name their "
            "folder after lab.",
            err=True,
        )
    found = sorted(filter(_holds_chapters, used), key=chapters.holds_a_handout)
    return found[0] if found else here / _DEFAULT


def remember(folder: Path) -> list[Path]:
    """Note a folder as the last used, and give the others that still hold chapters."""
    others = [f for f in _remembered() if f != folder and _holds_chapters(f)]
    folders = [str(f) for f in [folder, *others][:_MOST_REMEMBERED]]
    with contextlib.suppress(OSError):  # a locked-down computer can do without
        _memory().parent.mkdir(parents=True, exist_ok=True)
        _memory().write_text(json.dumps({"format": 1, "folders": folders}), "utf-8")
    return others


def _remembered() -> list[Path]:
    try:
        return [Path(name) for name in json.loads(_memory().read_bytes())["folders"]]
    except (OSError, ValueError, LookupError, TypeError):
        return []


def _memory() -> Path:
    return Path(click.get_app_dir("humops"), "folders.json")


def _holds_chapters(folder: Path) -> bool:
    """Say whether a folder has copies of chapters. A clone's originals do not count."""
    exists = os.path.exists  # unlike Path.exists, it is False where access is denied
    originals = folder.name == "notebooks" and exists(folder.parent / "humops_lite")
    found = [exists(folder / path.name) for path in chapters.find().values()]
    # One stray chapter, as in Downloads, does not make a working folder.
    enough = sum(found) > 1 or (any(found) and chapters.holds_a_handout(folder))
    return enough and not originals
