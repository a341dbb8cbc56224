"""The sheets of an xlsx, xls or ods file, and the rows that are hidden in them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple
from xml.etree import ElementTree

import openpyxl
from python_calamine import CalamineWorkbook

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_HIDDEN_ROW = re.compile(
    rb'<(?:\w+:)?row\b(?=[^>]*\bhidden="(?:1|true)")[^>]*\br="(\d+)"'
)


class Page(NamedTuple):
    """One sheet. `hidden` is None if the kind of file does not tell us."""

    name: str
    rows: Iterable[Sequence[Any]]
    hidden: set[int] | None


def pages(content: bytes) -> Iterator[Page]:
    """Read each sheet of a workbook, with formulas as their last saved values."""
    if not content.startswith(b"PK"):
        yield from _by_calamine(content, None)
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "content.xml" in archive.namelist():
            yield from _by_calamine(content, _hidden_in_ods(archive))
            return
        with warnings.catch_warnings(action="ignore"):  # about styles, which we skip
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True
            )
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs record them wrongly
                # In this mode, which is the fast one, openpyxl skips a row's settings.
                hidden = _HIDDEN_ROW.findall(archive.read(sheet._worksheet_path))
                yield Page(sheet.title, sheet.values, set(map(int, hidden)))


def _by_calamine(content: bytes, hidden: dict[str, set[int]] | None) -> Iterator[Page]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        yield Page(name, rows, None if hidden is None else hidden.get(name, set()))


def _hidden_in_ods(archive: zipfile.ZipFile) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {}
    hidden, number = set[int](), 1
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if element.get(f"{_TABLE}visibility") and any(element.itertext()):
                hidden.update(range(number, number + min(repeats, 2**20)))
            number += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            found[element.get(f"{_TABLE}name", "")], hidden, number = hidden, set(), 1
    return found
