"""Readable solvers for humanitarian and health operations.

Each model is a subpackage with a ``Problem``, the paper's ``base_case``, and an
``optimize`` that takes the problem first. Read its ``textbook`` module first.
"""

from humops_lite.core.lp import SolverError, solve_lp
from humops_lite.core.models import MODELS
from humops_lite.core.sweep import sweep
from humops_lite.own_data.outages import OutageEstimate, estimate_outages
from humops_lite.own_data.solving import solve_table, write_template
from humops_lite.tables.errors import TableError

__all__ = [
    "MODELS",
    "OutageEstimate",
    "SolverError",
    "TableError",
    "estimate_outages",
    "solve_lp",
    "solve_table",
    "sweep",
    "write_template",
]
