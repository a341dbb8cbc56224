"""Solve a PuLP model with HiGHS, the same way on PuLP 3 and PuLP 4.

To write a model that runs on both, make variables with ``model.add_variable``, name
them by index, give constants as ``float``, and minimise: the duals of a
maximisation have opposite signs in the two versions.
"""

import contextlib
import os
import signal
import threading
from collections.abc import Iterable, Iterator
from typing import Any

import highspy
import numpy as np
import pulp

from humops_lite.core import checks
from humops_lite.core.checks import Floats

if hasattr(os, "register_at_fork"):
    # A forked worker gets none of HiGHS's threads, and would wait for them for ever.
    os.register_at_fork(before=lambda: highspy.Highs.resetGlobalScheduler(True))


class SolverError(RuntimeError):
    """A solver stopped without an optimal solution."""


def solve_lp(model: pulp.LpProblem) -> float:
    """Solve a linear or integer PuLP model, or say why it has no optimum.

    PuLP's own ``model.solve()`` leaves numbers in the variables even when no solution
    exists. After this function, ``variable.value()`` is safe to read.

    Returns
    -------
    float
        The optimal value of the objective, or 0 if the model has none.

    Raises
    ------
    SolverError
        If the model is infeasible or unbounded. The message says which.

    Examples
    --------
    >>> model = pulp.LpProblem("truck", pulp.LpMaximize)
    >>> food = model.add_variable("food", lowBound=0)
    >>> model += 50 * food
    >>> model += 500 * food <= 3000, "weight"
    >>> solve_lp(model)
    300.0
    """
    if not isinstance(model, pulp.LpProblem):
        raise checks.invalid("model", model, "a pulp.LpProblem")
    try:
        solve(model)
    except SolverError:
        raise SolverError(_no_optimum(model)) from None
    return 0.0 if model.objective is None else float(model.objective.value() or 0)


def solve(model: pulp.LpProblem, **options: Any) -> None:
    """Solve to optimality, or raise: PuLP leaves values even in an infeasible model.

    `options` go to ``pulp.HiGHS``. The relative gap is 0 unless they set it.
    """
    with _interruptible() as callbacks:
        solver = pulp.HiGHS(**{"msg": False, "gapRel": 0} | callbacks | options)
        outcome = model.solve(solver)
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


def _no_optimum(model: pulp.LpProblem) -> str:
    """Tell infeasible from unbounded, which a solver's presolve often cannot."""
    objective = model.objective
    model.setObjective(0 * pulp.lpSum(model.variables()))
    try:
        solve(model)
    except SolverError:
        return (
            f"The model {model.name!r} is infeasible: no values of the variables meet "
            "all of its constraints together. Loosen or remove one."
        )
    finally:
        if objective is not None:
            model.setObjective(objective)
    return (
        f"The model {model.name!r} is unbounded: its objective can improve without "
        "end. Look for a missing constraint, or a variable with no lowBound."
    )


@contextlib.contextmanager
def _interruptible() -> Iterator[dict[str, Any]]:
    """Give the options that let Ctrl-C through while HiGHS runs.

    Python sees a signal only when it has control, which an idle callback gives it.
    HiGHS then stops but swallows the exception, so it is raised again here.
    """
    usual = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield {}
        return
    raised = []

    def remember(*arguments: Any) -> None:
        try:
            usual(*arguments)
        except BaseException as interrupt:
            raised.append(interrupt)
            raise

    kinds = highspy.cb.HighsCallbackType
    signal.signal(signal.SIGINT, remember)
    try:
        yield {
            "callbackTuple": (lambda *_: None, None),
            "callbacksToActivate": [
                kinds.kCallbackSimplexInterrupt,
                kinds.kCallbackMipInterrupt,
            ],
        }
    finally:
        signal.signal(signal.SIGINT, usual)
        if raised:
            raise raised[0]
