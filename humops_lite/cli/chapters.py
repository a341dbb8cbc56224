"""Find the chapters, copy them without overwriting anything, and spot old copies.

A copy carries its *edition* in its metadata: a digest of the chapter that it was made
from. A copy with none comes from the first release.
"""

import hashlib
import itertools
import json
import re
from datetime import date
from pathlib import Path
from typing import Any, TypeAlias

import click

Notebook: TypeAlias = dict[str, Any]
_SOLUTION = re.compile(
    r"\n*<details><summary>Solution</summary>.*?</details>", re.DOTALL
)


def find() -> dict[int, Path]:
    """Find the notebooks: inside an installed package, or beside it in a clone."""
    package = Path(__file__).parents[1]
    for folder in (package / "notebooks", package.parent / "notebooks"):
        if found := sorted(folder.glob("[0-9][0-9]_*.ipynb")):
            return {int(path.name[:2]): path for path in found}
    raise click.ClickException("The chapters are missing. Install humops_lite again.")


def read(path: Path) -> Notebook | None:
    """Read a notebook as plain JSON, or give None if the file is not one."""
    try:
        notebook = json.loads(path.read_bytes())
        notebook["metadata"]["humops"] = dict(notebook["metadata"].get("humops", {}))
        for cell in notebook["cells"]:
            cell["source"] = "".join(cell["source"])
            cell["metadata"] = dict(cell["metadata"])
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None
    return notebook


def fresh_copy(source: Path, *, solutions: bool = True) -> Notebook:
    """Give a chapter with its edition noted, and perhaps without its solutions."""
    notebook = read(source)
    if notebook is None:
        raise click.ClickException(f"{source} is damaged. Install humops_lite again.")
    notebook["metadata"]["humops"] = {"format": 1, "edition": _digest(notebook)}
    if not solutions:
        for cell in notebook["cells"]:
            cell["source"] = _SOLUTION.sub("", cell["source"])
        notebook["cells"] = [
            cell
            for cell in notebook["cells"]
            if cell["source"].strip() and "solution" not in tags(cell)
        ]
    return notebook


def tags(cell: dict[str, Any]) -> list[str]:
    """Give the tags of a cell."""
    return cell["metadata"].get("tags", [])


def is_handout(notebook: Notebook | None) -> bool:
    """Say whether a notebook has exercises, but no solutions."""
    found = {tag for cell in (notebook or {}).get("cells", []) for tag in tags(cell)}
    return "answer" in found and "solution" not in found


def holds_a_handout(folder: Path) -> bool:
    """Say whether any notebook in a folder is a handout, under whatever name."""
    return any(is_handout(read(path)) for path in folder.glob("*.ipynb"))


def copy_to(folder: Path, notebooks: dict[str, Notebook]) -> None:
    """Write each notebook that the folder lacks, and say how many that was."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        copied = sum(_write_new(folder / name, n) for name, n in notebooks.items())
    except OSError as error:
        reason = "it is a file" if folder.is_file() else error.strerror
        raise click.ClickException(f"Cannot use {folder}: {reason}.") from None
    click.echo(
        f"Chapters in {folder.resolve()}: {copied} copied, "
        f"{len(notebooks) - copied} kept as they were."
    )


def outdated(folder: Path) -> list[Path]:
    """List the copies made from another edition. A teacher's handouts never count."""
    found = []
    for source in find().values():
        if (copy := read(folder / source.name)) and not is_handout(copy):
            edition = copy["metadata"]["humops"].get("edition", _digest(copy))
            if edition != fresh_copy(source)["metadata"]["humops"]["edition"]:
                found.append(folder / source.name)
    return found


def set_aside(path: Path) -> Path:
    """Rename a copy, so that the new edition can have its name."""
    endings = ("" if n == 1 else f"_{n}" for n in itertools.count(1))
    names = (f"{path.stem}_mine_{date.today()}{ending}" for ending in endings)
    free = next(p for p in map(path.with_stem, names) if not p.exists())
    try:
        return path.rename(free)
    except OSError as error:
        raise click.ClickException(f"Cannot rename {path}: {error.strerror}.") from None


def _digest(notebook: Notebook) -> str:
    sources = json.dumps([cell["source"] for cell in notebook["cells"]])
    return hashlib.sha256(sources.encode()).hexdigest()[:12]


def _write_new(target: Path, notebook: Notebook) -> bool:
    cells = [c | {"source": c["source"].splitlines(True)} for c in notebook["cells"]]
    content = json.dumps(notebook | {"cells": cells}, indent=1, ensure_ascii=False)
    try:
        file = target.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content.encode())
    except OSError:
        target.unlink()  # or half a chapter would pass for an edit
        raise
    return True
