"""The list of models, and the one place that imports a part of a model by name."""

import importlib
from types import ModuleType

MODELS: tuple[str, ...] = (
    "airlift",
    "interventions",
    "lastmile",
    "distribution",
    "clusters",
    "perishable",
    "simopt",
    "adaptive",
    "sharing",
)
"""The names of the models, in the order of their chapters."""


def part_of(model: str, part: str) -> ModuleType:
    """Import an entry that every model has, such as ``files`` or ``exercises``."""
    from humops_lite.core import checks  # here, so that `humops --help` loads no numpy

    name = checks.option("model", model, MODELS)
    return importlib.import_module(f"humops_lite.{name}.{part}")
