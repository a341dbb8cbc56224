"""Readable solvers for humanitarian and health operations.

Each model is a subpackage with the same interface: a ``Problem``, the paper's
``base_case``, and ``optimize`` and ``evaluate`` functions that take the problem first.
"""

from humops_lite.core.lp import SolverError
from humops_lite.core.sweep import sweep
from humops_lite.outages import OutageEstimate, estimate_outages
from humops_lite.own_data import solve_table, write_template
from humops_lite.tables.errors import TableError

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

__all__ = [
    "MODELS",
    "OutageEstimate",
    "SolverError",
    "TableError",
    "estimate_outages",
    "solve_table",
    "sweep",
    "write_template",
]
