"""Solve a PuLP model with HiGHS, the same way on PuLP 3 and PuLP 4.

To write a model that runs on both, make variables with ``model.add_variable``, name
them by index, give constants as ``float``, and minimise: the duals of a
maximisation have opposite signs in the two versions.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pulp

from humops_lite.core.checks import Floats


class SolverError(RuntimeError):
    """A solver stopped without an optimal solution."""


def solve(model: pulp.LpProblem, **options: Any) -> None:
    """Solve to optimality, or raise: PuLP leaves values even in an infeasible model.

    `options` go to ``pulp.HiGHS``. The relative gap is 0 unless they set it.
    """
    outcome = model.solve(pulp.HiGHS(**{"msg": False, "gapRel": 0} | options))
    if hasattr(outcome, "status"):  # PuLP 4
        optimal = outcome.status == pulp.LpSolveStatus.Optimal
        status = outcome.status.name
    else:  # PuLP 3, whose plain status says "Optimal" even after a time limit
        optimal = model.sol_status == pulp.LpSolutionOptimal
        status = pulp.LpSolution[model.sol_status]
    if not optimal:
        raise SolverError(f"{model.name} was not solved to optimality: {status}.")


def values(variables: Iterable[pulp.LpVariable]) -> Floats:
    """Read a solution. A variable that no constraint uses has no value, and gets 0."""
    return np.array([variable.value() or 0.0 for variable in variables])
