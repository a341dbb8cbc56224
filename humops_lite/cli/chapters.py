"""Find the chapters, and put copies in a folder without overwriting anything."""

from collections.abc import Callable
from pathlib import Path

import click


def find() -> dict[int, Path]:
    """Find the notebooks: inside an installed package, or beside it in a clone."""
    package = Path(__file__).parents[1]
    for folder in (package / "notebooks", package.parent / "notebooks"):
        if found := sorted(folder.glob("[0-9][0-9]_*.ipynb")):
            return {int(path.name[:2]): path for path in found}
    raise click.ClickException("The chapters are missing. Install humops_lite again.")


def copy_to(
    folder: Path, *, content: Callable[[Path], bytes] = Path.read_bytes
) -> None:
    """Write each chapter that the folder lacks, and say how many that was."""
    sources = find().values()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        copied = sum(_write_new(folder / path.name, content(path)) for path in sources)
    except OSError as error:
        reason = "it is a file" if folder.is_file() else error.strerror
        raise click.ClickException(f"Cannot use {folder}: {reason}.") from None
    kept = len(sources) - copied
    click.echo(f"Chapters in {folder}: {copied} copied, {kept} kept as they were.")


def _write_new(target: Path, content: bytes) -> bool:
    try:
        with target.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return False
    except OSError:
        target.unlink(missing_ok=True)  # or half a chapter would pass for an edit
        raise
    return True
