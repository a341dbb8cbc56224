r"""Resupply a store when the road closes (Montgomery 2023, Chapter 1).

Each period we see the stock :math:`x` and the state :math:`e` of the road, raise the
stock to a level :math:`y \le N`, and meet a demand :math:`D`. While the road is open
(:math:`e = 0`) a truck costs :math:`K` for any load. In a disrupted state each unit
costs :math:`c_e`. The road then moves by the matrix :math:`P^k` of season :math:`k`.
With a discount factor :math:`\gamma`, the least cost :math:`J` solves these equations.
They are the chapter's (3) and (4) with seasons, random demand and a backlog cost
:math:`p`, and the source's Proposition 1 and (A.46) to (A.49):

.. math::

    G_k(y, e) &= c_e y + E\Big[h (y - D)^+ + p (D - y)^+
        + \gamma \sum_f P^k_{ef} J_{k+1}(y - D, f)\Big], \qquad c_0 = 0, \\
    J_k(x, 0) &= \min\Big\{G_k(x, 0),\; K + \min_{y > x} G_k(y, 0)\Big\}, \\
    J_k(x, e) &= \min_{y \ge x} G_k(y, e) - c_e x, \qquad e \ge 1.

A *hybrid* policy sends a truck to reach :math:`S` when stock is strictly below
:math:`s`, and tops up to :math:`B_e` in disrupted state :math:`e`. The optimum often
has this form, but not always.

Read ``problem.py``, then ``textbook.py``, then ``solver/api.py``. From there `optimize`
leads to ``solver/policy_iteration.py``, which uses ``solver/bellman.py`` and
``solver/policy_evaluation.py``. The two formulas are in ``solver/heuristics.py``.
"""

from humops_lite.lastmile import textbook as textbook
from humops_lite.lastmile.problem import Problem, base_case, two_state_road
from humops_lite.lastmile.solver.api import evaluate, optimize, simulate
from humops_lite.lastmile.solver.heuristics import (
    closed_form_cost,
    eoq_heuristic,
    two_parameter_heuristic,
)
from humops_lite.lastmile.solver.results import (
    EOQRule,
    OptimalPolicy,
    PolicyCost,
    Simulation,
    TwoParameterRule,
)

__all__ = [
    "EOQRule",
    "OptimalPolicy",
    "PolicyCost",
    "Problem",
    "Simulation",
    "TwoParameterRule",
    "base_case",
    "closed_form_cost",
    "eoq_heuristic",
    "evaluate",
    "optimize",
    "simulate",
    "two_parameter_heuristic",
    "two_state_road",
]
