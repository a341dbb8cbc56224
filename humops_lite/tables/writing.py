"""Write tables whole or not at all, and over another file only when told to."""

import contextlib
import csv
import io
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

Rows: TypeAlias = Iterable[Sequence[Any]]
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_PLAIN_NUMBER = re.compile(r"-\d+(\.\d+)?")


def check_target(path: Path, *, overwrite: bool, source: Path | None = None) -> None:
    """Refuse a path that cannot or must not be written, before any long work."""
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder. Name a file.")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"The folder {path.parent} does not exist.")
    if path.exists() and source is not None and source.exists():
        inputs = source.iterdir() if source.is_dir() else [source]
        if any(file.exists() and path.samefile(file) for file in inputs):
            raise FileExistsError(f"{path} is the input. Choose another name.")
    if path.exists() and not overwrite:
        raise FileExistsError(f"{path} exists. Choose another name, or add --force.")
    with _naming(path):
        if path.exists():
            path.open("r+b").close()  # Windows refuses this while Excel has it open
        _draft_name(path).touch()
        _draft_name(path).unlink()


def check_suffix(path: Path, *more: str) -> None:
    """Refuse a name that does not say which kind of file to write."""
    if path.suffix.lower() not in (".csv", ".xlsx", *more):
        endings = " or ".join([".csv", ".xlsx", *more])
        raise ValueError(f"The name {path.name} must end in {endings}.")


def write_text(path: Path, text: str, *, overwrite: bool) -> None:
    """Write a page or other text as UTF-8."""
    with _draft(path, overwrite=overwrite) as draft:
        draft.write_bytes(text.encode(errors="replace"))


def write(path: Path, sheets: Mapping[str, Rows], *, overwrite: bool) -> None:
    """Write a workbook of all the sheets, or a CSV file of the first, by the name."""
    check_suffix(path)
    if path.suffix.lower() == ".xlsx":
        write_workbook(path, sheets, overwrite=overwrite)
    else:
        write_csv(path, next(iter(sheets.values())), overwrite=overwrite)


def csv_text(rows: Rows) -> str:
    """Write rows as CSV, in which no name can pass for a formula."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerows([_inert(cell) for cell in row] for row in rows)
    return buffer.getvalue()


def write_csv(path: Path, rows: Rows, *, overwrite: bool) -> None:
    """Write UTF-8. Text beyond ASCII gets the byte-order mark that Excel needs."""
    text = csv_text(rows)
    with _draft(path, overwrite=overwrite) as draft:
        draft.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig"))


def write_workbook(path: Path, sheets: Mapping[str, Rows], *, overwrite: bool) -> None:
    """Write a sheet for each table, with its header in bold and all text as text."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for number, row in enumerate(rows, start=1):
            for place, value in enumerate(row, start=1):
                cell = sheet.cell(number, place)
                is_text = isinstance(value, str)
                cell.value = ILLEGAL_CHARACTERS_RE.sub("", value) if is_text else value
                if is_text:
                    cell.data_type = "s"
                if is_text and _FORMULA.match(value):
                    cell.quotePrefix = True  # it stays text even when edited
        for column in sheet.iter_cols(max_row=min(sheet.max_row, 50)):
            column[0].font = Font(bold=True)
            width = max(
                len(str(c.value)[: 90 if c.data_type == "s" else 11]) for c in column
            )
            sheet.column_dimensions[column[0].column_letter].width = width + 3
        sheet.freeze_panes = "A2"
    with _draft(path, overwrite=overwrite) as draft:
        book.save(draft)


@contextlib.contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """Give a draft folder to fill, which takes the path once it is complete."""
    if path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise FileExistsError(f"{path} exists and is not empty. Choose another name.")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"The folder {path.parent} does not exist.")
    draft = _draft_name(path.resolve())
    with _naming(path):
        draft.mkdir()
    try:
        yield draft
        if path.exists():  # it may be the working folder, so it is filled, not replaced
            for file in draft.iterdir():
                file.rename(path / file.name)
        else:
            draft.rename(path)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


@contextlib.contextmanager
def _draft(path: Path, *, overwrite: bool) -> Iterator[Path]:
    check_target(path, overwrite=overwrite)
    draft = _draft_name(path)
    try:
        with _naming(path):
            yield draft
            draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextlib.contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Word a failure by the user's file, not by its draft, and say what to do."""
    try:
        yield
    except OSError as error:
        cure = "Choose another name or folder."
        if isinstance(error, PermissionError) and path.exists():
            cure = "If it is open in Excel, close it. Or choose another name or folder."
        reason = error.strerror or error
        raise type(error)(f"Cannot write {path}: {reason}. {cure}") from None


def _draft_name(path: Path) -> Path:
    return path.with_name(f".{path.name[:40]}.{os.getpid()}.part")


def _inert(cell: Any) -> Any:
    """Keep a spreadsheet from running a name such as =A1 as a formula."""
    if (
        isinstance(cell, str)
        and _FORMULA.match(cell)
        and not _PLAIN_NUMBER.fullmatch(cell)
    ):
        return f"'{cell}"
    return cell
