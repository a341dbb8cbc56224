"""Every argument of every entry point, with whatever a student might type.

Each value gives an answer with no NaN in it, or a ValueError that names the argument.
The same value in another container gives the same answer.
"""

import dataclasses
import importlib
import inspect
import pkgutil
import re

import numpy as np
import pandas as pd
import pytest

from humops_lite import MODELS
from humops_lite.core.records import Inputs, Record, summary
from tests import entry_points
from tests.entry_points import ENTRY_POINTS

for module in pkgutil.iter_modules(entry_points.__path__):
    importlib.import_module(f"tests.entry_points.{module.name}")

ODD = [0, -1, np.nan, np.inf, 1e-12, 1e12, None, "text", [], np.ones((3, 1, 2, 5))]


def arguments(entry):
    parameters = inspect.signature(entry.function).parameters.values()
    named = [p for p in parameters if p.kind is not p.VAR_KEYWORD]
    return {p.name: p.default for p in named} | entry.usual


def cases():
    for entry in ENTRY_POINTS:
        model = entry.function.__module__.split(".")[1]
        for name in arguments(entry):
            yield pytest.param(
                entry, name, id=f"{model}.{entry.function.__name__}-{name}"
            )


def call(entry, name, value):
    return entry.then(entry.function(**entry.usual | {name: value}))


def nans(result, name="result"):
    """Name the parts of a result that hold NaN."""
    if dataclasses.is_dataclass(result):
        result = vars(result)
    if isinstance(result, dict):
        return {bad for key, part in result.items() for bad in nans(part, key)}
    if isinstance(result, list | tuple):
        return {bad for part in result for bad in nans(part, name)}
    is_float = (
        isinstance(result, float | np.ndarray) and np.asarray(result).dtype.kind == "f"
    )
    return {name} if is_float and np.isnan(result).any() else set()


def disguises(value):
    if isinstance(value, bool):
        return [np.bool_(value)]
    if isinstance(value, int):
        return [np.int64(value), np.float64(value)]
    if isinstance(value, float):
        return [np.float64(value)]
    if isinstance(value, list | np.ndarray):
        table = pd.Series if np.ndim(value) == 1 else pd.DataFrame
        rows = pd.RangeIndex(len(value), 0, -1)  # labels must not be taken for places
        return [
            tuple(value),
            *([table(value, index=rows)] if np.ndim(value) < 3 else []),
        ]
    return []


def shown(result):
    return repr(summary(result) if isinstance(result, Record) else result)


@pytest.mark.usefixtures("capped")
@pytest.mark.parametrize(("entry", "name"), list(cases()))
def test_odd_values_give_an_answer_or_name_the_argument(entry, name):
    for value in ODD:
        try:
            result = call(entry, name, value)
        except ValueError as error:
            assert re.search(name.replace("_", "[_ ]"), str(error), re.I), (
                value,
                error,
            )
        else:
            assert not nans(result), value
            assert not (isinstance(value, float) and np.isnan(value)), "NaN was taken"
            assert not isinstance(value, str), "text was taken"
    usual = arguments(entry)[name]
    for value in disguises(usual):
        assert shown(call(entry, name, value)) == shown(call(entry, name, usual))


@pytest.mark.parametrize("model", MODELS)
def test_the_table_has_every_entry_point(model):
    package = importlib.import_module(f"humops_lite.{model}")
    named = (getattr(package, name) for name in package.__all__)
    public = set(filter(callable, named)) - {package.base_case}
    entries = {o for o in public if inspect.isfunction(o) or issubclass(o, Inputs)}
    assert entries - {entry.function for entry in ENTRY_POINTS} == set()
