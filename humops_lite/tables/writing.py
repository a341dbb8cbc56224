"""Write a table whole or not at all, and over another file only when told to."""

import csv
import os
from collections.abc import Iterable, Sequence
from pathlib import Path


def check_target(path: Path, *, overwrite: bool) -> None:
    """Refuse a path that cannot or must not be written, before any long work."""
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder. Name a file.")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"The folder {path.parent} does not exist.")
    if path.exists() and not overwrite:
        raise FileExistsError(f"{path} exists. Choose another name, or add --force.")


def write_csv(path: Path, rows: Iterable[Sequence[object]], *, overwrite: bool) -> None:
    """Write rows as UTF-8 to a draft, which takes the path once it is complete."""
    check_target(path, overwrite=overwrite)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with draft.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
