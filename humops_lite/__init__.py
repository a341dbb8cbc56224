"""Readable solvers for humanitarian and health operations.

Each model is a subpackage with a ``Problem``, the paper's ``base_case``, and an
``optimize`` that takes the problem first. Read its ``textbook`` module first.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from humops_lite.core.lp import SolverError, solve_lp
    from humops_lite.core.models import MODELS
    from humops_lite.core.sweep import sweep
    from humops_lite.own_data.outages import OutageEstimate, estimate_outages
    from humops_lite.own_data.solving import (
        plan_from_history,
        solve_table,
        write_template,
    )
    from humops_lite.tables.errors import TableError

__all__ = [
    "MODELS",
    "OutageEstimate",
    "SolverError",
    "TableError",
    "estimate_outages",
    "plan_from_history",
    "solve_lp",
    "solve_table",
    "sweep",
    "write_template",
]

# Each name is imported when first used, so that `humops --help` need not load scipy.
_HOMES = {
    "core.lp": ["SolverError", "solve_lp"],
    "core.models": ["MODELS"],
    "core.sweep": ["sweep"],
    "own_data.outages": ["OutageEstimate", "estimate_outages"],
    "own_data.solving": ["plan_from_history", "solve_table", "write_template"],
    "tables.errors": ["TableError"],
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"humops_lite.{home}"), name)
    raise AttributeError(f"module 'humops_lite' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
