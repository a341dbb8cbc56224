"""Read what a class handed in. Nothing is run, and an archive is never unpacked."""

import json
import re
import stat
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, Any

from humops_lite.teaching import graded

MOST_FILES = 10_000
MOST_BYTES = 2_000_000_000  # of a whole archive, unpacked
MOST_NOTEBOOK_BYTES = 50_000_000
_MOST_MEMO_LETTERS = 20_000
_LEFTOVER = re.compile(r"(^|/)(\.[^./]|__MACOSX/|Thumbs\.db$)")
_BLANK_MEMO = "*Write your memo here.*"


@dataclass(frozen=True)
class Submission:
    """One file: the records of its checks in order and its memo, or its `fault`."""

    path: str
    records: list[dict[str, Any]] = field(default_factory=list)
    memo: str = ""
    assignment: str = ""  # the code in its metadata
    fault: str = ""


def read_submissions(source: Path) -> list[Submission]:
    """Read each file in a folder or a zip archive, in the order of their names."""
    if source.is_dir():
        paths = [p for p in source.rglob("*") if p.is_file() and not p.is_symlink()]
        files = {p.relative_to(source).as_posix(): partial(p.open, "rb") for p in paths}
        return _read_all(source, files)
    if not source.exists():
        raise FileNotFoundError(f"There is no folder or archive {source}.")
    try:
        with zipfile.ZipFile(source) as archive:
            _refuse_if_hostile(source, archive.infolist())
            members = [member for member in archive.infolist() if not member.is_dir()]
            return _read_all(
                source, {_name(m): partial(archive.open, m) for m in members}
            )
    except (zipfile.BadZipFile, NotImplementedError):
        raise ValueError(
            f"{source} is neither a folder nor a sound zip file."
        ) from None


def printable(text: object, most: int) -> str:
    """Cut a student's text short, and drop what no file or terminal should get."""
    return "".join(c for c in str(text)[:most] if c.isprintable() or c == "\n")


def _refuse_if_hostile(source: Path, members: list[zipfile.ZipInfo]) -> None:
    reason = ""
    if len(members) > MOST_FILES:
        reason = f"it has more than {MOST_FILES:,} entries"
    elif sum(member.file_size for member in members) > MOST_BYTES:
        reason = f"it would unpack to more than {MOST_BYTES / 1e9:g} GB"
    for member in members:
        name = printable(member.filename, 100)
        if re.search(r"^([/\\]|\w:)|(^|[/\\])\.\.([/\\]|$)", member.filename):
            reason = f"its entry {name} leads out of the archive"
        elif stat.S_ISLNK(member.external_attr >> 16):
            reason = f"its entry {name} is a link"
        elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            reason = f"its entry {name} is packed in an unusual way"  # with no limit
    if reason:
        raise ValueError(f"{source} is refused: {reason}.")


def _name(member: zipfile.ZipInfo) -> str:
    """Give an entry's name. Some programs write UTF-8 and do not say so."""
    try:
        return member.filename.encode("cp437").decode().replace("\\", "/")
    except UnicodeError:
        return member.filename.replace("\\", "/")


def _read_all(source: Path, files: dict[str, Any]) -> list[Submission]:
    names = sorted(name for name in files if not _LEFTOVER.search(name))
    if not any(name.lower().endswith(".ipynb") for name in names):
        zips = [name for name in names if name.lower().endswith(".zip")]
        hint = f" To mark {zips[0]}, name that file." if len(zips) == 1 else ""
        raise ValueError(f"{source} holds no notebook (.ipynb).{hint}")
    return [_read(printable(name, 300), files[name]) for name in names]


def _read(path: str, opener: Callable[[], IO[bytes]]) -> Submission:
    if not re.search(r"\.ipynb(\.json|\.txt)?$", path, flags=re.IGNORECASE):
        return Submission(path, fault="not a notebook")
    try:
        with opener() as file:
            content = file.read(MOST_NOTEBOOK_BYTES + 1)
        if len(content) > MOST_NOTEBOOK_BYTES:
            return Submission(path, fault=f"over {MOST_NOTEBOOK_BYTES / 1e6:g} MB")
        notebook = json.loads(content)
        outputs = [o for cell in notebook["cells"] for o in cell.get("outputs", [])]
        shown = [output.get("data", {}) for output in outputs]
        records = [dict(data[graded.MIME]) for data in shown if graded.MIME in data]
        code = notebook["metadata"].get("humops", {}).get("assignment", "")
        memo = _memo(notebook["cells"])
    except Exception:  # whatever is wrong with one file must not stop the rest
        return Submission(path, fault="unreadable")
    if any(record.get("format") != graded.FORMAT for record in records):
        return Submission(path, fault="from a later release: upgrade humops_lite")
    return Submission(path, records, memo, printable(code, 40))


def _memo(cells: list[dict[str, Any]]) -> str:
    """Give the text between the memo's task and its rubric, in however many cells."""
    texts: list[str] | None = None
    for cell in cells:
        source = "".join(cell["source"])
        if texts is not None and source.startswith(("**Rubric**", "## Takeaways")):
            break
        if texts is None and "memo" in cell.get("metadata", {}).get("tags", []):
            texts = []
        if texts is not None:
            texts.append(source.replace(_BLANK_MEMO, ""))
        elif re.search(r"^### Exercise \d+: a memo", source, flags=re.MULTILINE):
            texts = []
    return printable("\n\n".join(texts or []).strip(), _MOST_MEMO_LETTERS)
