"""Every public entry point, with a small call that works: a module for each model."""

from collections.abc import Callable
from typing import NamedTuple


class Entry(NamedTuple):
    function: Callable
    usual: dict
    then: Callable  # what to do with the result, so that a Problem is also solved


ENTRY_POINTS = []


def add(function, /, *, then=lambda result: result, **usual):
    ENTRY_POINTS.append(Entry(function, usual, then))


def add_problem(problem, then):
    add(
        type(problem),
        then=then,
        **{f: getattr(problem, f) for f in problem.__dataclass_fields__},
    )
    return problem
