"""Solve a problem for every combination of some of its inputs."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import is_dataclass
from typing import TYPE_CHECKING, Any

from humops_lite.core import checks
from humops_lite.core.parallel import run_all
from humops_lite.core.records import Inputs, summary

if TYPE_CHECKING:
    import pandas as pd

_MOST_COMBINATIONS = 1_000_000


def sweep(
    function: Callable[[Any], Any],
    problem: Inputs,
    *,
    executor: Executor | None = None,
    **fields: Iterable[Any],
) -> "pd.DataFrame":
    """Apply a function to a problem for every combination of field values.

    Every combination is checked before any is solved. A progress bar appears if the
    work takes over a second.

    Parameters
    ----------
    function
        Takes a problem, as ``airlift.optimize`` does. Use ``functools.partial`` to
        fix its other arguments.
    problem
        The problem to vary.
    executor
        Any ``concurrent.futures.Executor``, or a Dask ``Client``, to solve in parallel.
    **fields
        The values to try for each field, up to a million combinations.

    Returns
    -------
    pandas.DataFrame
        A row per combination, with a column for each varied field and for each
        field that the result shows. A result that is a bare number goes in the
        column ``value``, and one named like a varied field gets ``_result`` added.

    Examples
    --------
    >>> from humops_lite import airlift, sweep
    >>> table = sweep(airlift.optimize, airlift.base_case(), budget=[10_000, 15_000])
    >>> table["expected_shortage"].round(1).tolist()
    [140.0, 80.7]
    """
    import pandas as pd

    if not callable(function):
        raise checks.invalid("function", function, "a function of a problem")
    if not isinstance(problem, Inputs):
        raise checks.invalid("problem", problem, "a model's Problem")
    cases = _combinations(fields)
    problems = [problem.replace(**case) for case in cases]
    results = run_all(function, problems, executor=executor, label="sweep")
    return pd.DataFrame(
        [_row(case, result) for result, case in zip(results, cases, strict=True)]
    )


def _combinations(fields: Mapping[str, Iterable[Any]]) -> list[dict[str, Any]]:
    grid = []
    for name, values in fields.items():
        listable = isinstance(values, Iterable) and not isinstance(values, str)
        tried = itertools.islice(values if listable else (), _MOST_COMBINATIONS + 1)
        grid.append(list(tried))
        if not grid[-1]:
            raise checks.invalid(name, values, "a non-empty list of values to try")
    checks.size_limit(
        "The number of combinations",
        math.prod(map(len, grid)),
        limit=_MOST_COMBINATIONS,
        advice=f"Try fewer values of {', '.join(fields)}.",
    )
    return [dict(zip(fields, case, strict=True)) for case in itertools.product(*grid)]


def _row(case: dict[str, Any], result: Any) -> dict[str, Any]:
    if is_dataclass(result):
        result = summary(result)
    elif not isinstance(result, Mapping):
        result = {"value": result}
    return case | {f"{k}_result" if k in case else k: v for k, v in result.items()}
