"""Look inside a reader's function: its blanks, its errors and its endless loops."""

import ast
import contextlib
import inspect
import sys
import textwrap
import traceback
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any

_MOST_LINES = 2_000_000


def first_blank(function: Callable[..., Any]) -> str:
    """Give the first line that still has ``...`` in place of code, or ""."""
    source, nodes = _parsed(function)
    # In x[..., 0] the dots are numpy's.
    slices = [node.slice for node in nodes if isinstance(node, ast.Subscript)]
    indices = [i for s in slices if isinstance(s, ast.Tuple) for i in s.elts]
    blanks = [
        node.lineno
        for node in nodes
        if isinstance(node, ast.Constant) and node.value is ... and node not in indices
    ]
    return source.splitlines()[min(blanks) - 1].strip() if blanks else ""


def misused_numpy(function: Callable[..., Any]) -> str:
    """Give advice if np.minimum or np.maximum is given three things; or ""."""
    for node in _parsed(function)[1]:
        if isinstance(node, ast.Call) and len(node.args) > 2:
            name = ast.unparse(node.func)
            if name in ("np.minimum", "np.maximum"):
                return (
                    f"{name} compares only two things, and writes its result into a "
                    f"third. For three, use {name}({name}(a, b), c)."
                )
    return ""


def describe(error: Exception, function: Callable[..., Any]) -> str:
    """Say what error a function raised and, below that, in which of its lines."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame.line for frame in frames if frame.filename == _file_of(function)]
    message = " ".join(str(error).split())
    where = f"\nit stopped in this line:\n  {own[-1]}" if own and own[-1] else ""
    if message.startswith("The truth value of an array"):
        return (
            "Python's max, min and if take one number at a time, and got an array. "
            f"Use np.maximum(a, b), np.minimum(a, b) or np.where(test, a, b).{where}"
        )
    return f"Your function stopped with {type(error).__name__}: {message}{where}"


@contextlib.contextmanager
def limited(function: Callable[..., Any]) -> Iterator[None]:
    """Raise RuntimeError if a function runs far more lines than a small case needs."""
    lines, file = 0, _file_of(function)

    def count(frame: FrameType, *_: Any) -> Any:
        nonlocal lines
        if frame.f_code.co_filename != file:
            return None
        lines += 1
        if lines > _MOST_LINES:
            raise RuntimeError("a loop does not seem to end. Check its condition.")
        return count

    before = sys.gettrace()
    sys.settrace(count)
    try:
        yield
    finally:
        sys.settrace(before)


def _parsed(function: Callable[..., Any]) -> tuple[str, list[ast.AST]]:
    """Give a function's source and its syntax nodes, both empty if it has no source."""
    try:
        source = textwrap.dedent(inspect.getsource(function))
        return source, list(ast.walk(ast.parse(source)))
    except (OSError, TypeError, SyntaxError):
        return "", []


def _file_of(function: Callable[..., Any]) -> str | None:
    return getattr(getattr(function, "__code__", None), "co_filename", None)
