"""Apply a function to many items, here or on any executor, with a progress bar."""

import pickle
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any, TypeVar

from humops_lite.core import checks
from humops_lite.core.progress import progress

_T = TypeVar("_T")
_CURE = (
    "Worker processes can run only a function that they can import: one of ours, a "
    "functools.partial of it, or one in a .py file of your own. A script must also "
    "keep its work under `if __name__ == '__main__':`. Or leave out executor."
)


def run_all(
    function: Callable[[Any], _T], items: Sequence[Any], *, executor: Any, label: str
) -> list[_T]:
    """Give ``function(item)`` for each item, in order."""
    if hasattr(executor, "get_executor"):  # a Dask client, whose own map gives futures
        executor = executor.get_executor()
    if executor is not None and not hasattr(executor, "map"):
        raise checks.invalid("executor", executor, "a concurrent.futures.Executor")
    if isinstance(executor, ProcessPoolExecutor):
        try:
            pickle.dumps(function)
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            message = f"The function cannot be sent to the executor ({error}). {_CURE}"
            raise ValueError(message) from None
    try:
        pending = (map if executor is None else executor.map)(function, items)
        results = list(progress(pending, label=label, total=len(items)))
    except BrokenExecutor as error:
        raise type(error)(
            "A worker of the executor stopped: it ran out of memory, or could not load "
            f"the function, as when that is defined in a notebook. {_CURE}"
        ) from None
    if any(hasattr(result, "add_done_callback") for result in results):
        raise checks.invalid("executor", executor, "one whose map gives results")
    return results
