"""From a file, a folder or a DataFrame to rows of raw cells."""

import codecs
import csv
import dataclasses
import functools
import hashlib
import io
import itertools
import os
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from humops_lite.core import checks
from humops_lite.tables import workbooks
from humops_lite.tables.errors import TableError

MOST_BYTES = 100_000_000
_MOST_UNPACKED_BYTES = 300_000_000
_MOST_CELLS = 10_000_000
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_STRAY = re.compile(r"[\udc80-\udcff]")  # a byte that is not UTF-8
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\u200b\u200e\u200f\ufeff]")
_MARKS = [  # UTF-32's begins like UTF-16's, so it goes first
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
]


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, each under the number that the user sees."""

    name: str
    rows: dict[int, list[Any]]
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)


def read(source: Any, *, encoding: str | None = None) -> list[Sheet]:
    """Read a DataFrame, a CSV file, every sheet of a workbook, or a folder of CSVs."""
    if isinstance(source, pd.DataFrame):
        return [_from_frame(source)]
    if not isinstance(source, str | os.PathLike):
        raise checks.invalid("source", source, "the name of a file, or a DataFrame")
    path = Path(source).expanduser()
    if not path.is_dir():
        return _from_file(path, encoding)
    files = [p for p in sorted(path.iterdir()) if p.suffix.lower() in _TEXT_SUFFIXES]
    files = [p for p in files if not p.name.startswith((".", "~$"))]
    if not files:
        raise TableError(f"The folder {path} holds no CSV file.")
    return [sheet for file in files for sheet in _from_file(file, encoding)]


def identify(source: Any) -> tuple[str, str]:
    """Give the name of a source that has been read and, for a file, its SHA-256."""
    if isinstance(source, pd.DataFrame):
        return "a DataFrame", ""
    path = Path(source).expanduser()
    return path.name, hashlib.sha256(
        path.read_bytes()
    ).hexdigest() if path.is_file() else ""


def sections(sheet: Sheet) -> list[Sheet]:
    """Split a sheet at each row that starts with a name such as [deaths]."""
    parts = [dataclasses.replace(sheet, rows={})]
    for number, row in sheet.rows.items():
        first = next(cell for cell in row if cell is not None)
        if title := re.fullmatch(r"\[(.+)]", str(first)):
            parts.append(dataclasses.replace(sheet, name=title[1], rows={}))
        else:
            parts[-1].rows[number] = row
    return parts[1:] or parts


def _from_file(path: Path, encoding: str | None) -> list[Sheet]:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        cure = " If it is open in Excel, close it." * isinstance(error, PermissionError)
        raise TableError(f"Cannot read {path}: {error.strerror}.{cure}") from None
    _limit(f"{path.name}: the size in bytes", len(content), MOST_BYTES)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _from_workbook(content, path.name)
    text, notes = _decode(content, path.name, encoding)
    return [_from_text(text, path.stem, notes)]


def _from_frame(frame: pd.DataFrame) -> Sheet:
    _limit("The number of cells", frame.size, _MOST_CELLS)
    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True, names=_index_names(frame))
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return Sheet("table", _numbered([list(map(str, frame.columns)), *cells], start=0))


def _index_names(frame: pd.DataFrame) -> list[str]:
    unnamed = "date" if isinstance(frame.index, pd.DatetimeIndex) else "name"
    return [name or unnamed for name in frame.index.names]


def _from_workbook(content: bytes, name: str) -> list[Sheet]:
    unseen = f"Hidden rows cannot be told in an xls file, so all of {name} was read."
    try:
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                size = sum(member.file_size for member in archive.infolist())
            _limit(f"{name}: the unpacked size in bytes", size, _MOST_UNPACKED_BYTES)
        return [
            Sheet(
                title,
                _numbered(rows),
                None,
                [unseen] * (hidden is None),
                hidden or set(),
            )
            for title, rows, hidden in workbooks.pages(content)
        ]
    except TableError:
        raise
    except Exception as error:  # a damaged workbook can fail in any of its parsers
        raise TableError(
            f"{name} is not a workbook that can be read. Save it as .xlsx or CSV, with "
            "no password."
        ) from error


def _decode(content: bytes, name: str, encoding: str | None) -> tuple[str, list[str]]:
    """Give the text, and a note if its encoding had to be assumed."""
    marked = next((code for marks, code in _MARKS if content.startswith(marks)), None)
    start = content[:2000]
    if not marked and start.count(0) > len(start) / 4:
        marked = (
            "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        )
    chosen = marked or encoding
    try:
        return content.decode(chosen or "utf-8").lstrip("\ufeff"), []
    except LookupError:
        raise TableError(f"encoding={encoding} is unknown; one is cp1250.") from None
    except UnicodeDecodeError as error:
        if chosen:
            raise TableError(f"{name} is not {chosen} at byte {error.start}.") from None
    escaped = content.decode("utf-8", errors="surrogateescape")
    few = len(_STRAY.findall(escaped)) < len(re.findall(r"[\x80-\ud7ff]", escaped))
    if few and not any(map(_STRAY.search, re.findall(r"[^\x00-\x7f]{2,}", escaped))):
        mended = _STRAY.sub(
            lambda m: bytes([ord(m[0]) & 255]).decode("latin-1"), escaped
        )
        return mended, [f"{name} is UTF-8 but for a few letters, taken as Western."]
    # A code page leaves no mark. Western text has its accented letters few and apart.
    text = content.decode("cp1252", errors="replace")
    word = re.findall(r"[^\s,;\"]*[^\x00-\x7f][^\s,;\"]*", text[:1_000_000])[:1]
    if re.search(r"\ufffd|[^\x00-\x7f]{4}", text):
        raise TableError(
            f"{name} is not UTF-8, and does not say what it is. Save it as UTF-8, or "
            "set encoding, as in encoding=cp1251 for Cyrillic."
        )
    return text, [
        f"{name} is not UTF-8, so it was read as Windows Western European text. If "
        f"{''.join(word)!r} looks wrong, set encoding, as in encoding=cp1250."
    ]


def _from_text(text: str, name: str, notes: list[str]) -> Sheet:
    if text.count("\x00") > len(text) / 10:
        raise TableError(f"{name} is not a text file. Save it as .xlsx or CSV.")
    declared = re.match(r'"?sep=(.)"?(?=[\r\n])', text)
    separator = declared[1] if declared else _separator(text)
    text = text[declared.end() :] if declared else text
    rows = _numbered(_split(text, separator))
    for number, cells in rows.items() if '"' in text else ():
        lines = max((cell.splitlines() for cell in cells if cell), key=len)
        if len(lines) > 1 and lines[1].count(separator) >= max(len(cells) - 1, 2):
            raise TableError(f"{name}, row {number}: a quotation mark is not closed.")
    return Sheet(name, rows, separator, notes)


def _separator(text: str) -> str:
    """Choose the separator that splits the most rows into the same number of cells."""

    def agreement(separator: str) -> tuple[int, int]:
        rows = itertools.islice(_split(text[:100_000], separator), 200)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    return max(",;\t|", key=agreement)


def _split(text: str, separator: str) -> Iterator[list[str]]:
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error:
        raise TableError(
            f"A cell that reaches line {reader.line_num} is too long. Look above it "
            "for a quotation mark that is not closed."
        ) from None


def _numbered(rows: Iterable[Sequence[Any]], start: int = 1) -> dict[int, list[Any]]:
    kept, cells = {}, 0
    trimmed = functools.lru_cache(100_000)(_trimmed)  # equal cells then share memory
    for number, row in enumerate(rows, start):
        _limit("The number of cells", cells := cells + len(row), _MOST_CELLS)
        clean = [trimmed(cell) if isinstance(cell, str) else cell for cell in row]
        if any(cell is not None for cell in clean):
            kept[number] = clean
    return kept


def _trimmed(text: str) -> str | None:
    return _INVISIBLE.sub("", text).strip() or None


def _limit(what: str, size: int, limit: int) -> None:
    if size > limit:
        raise TableError(f"{what} is above the limit of {limit:,}. Split the table.")
