r"""Choose what community health workers are taught (Montgomery 2023, chapter 2).

Teach some interventions, :math:`y_j \in \{0, 1\}`, and raise the coverage of each by
:math:`x_j`, to avert the most of the :math:`D_i` yearly deaths from each cause. These
are the chapter's equations (2) to (6), and the dissertation's (2.1) to (2.7):

.. math::

    \max_{x, y} \; \sum_i D_i \Big[1 - \prod_j (1 - g_{ij} x_j)\Big]
    \quad \text{subject to} \quad Ax \le a, \; By \le b, \; 0 \le x_j \le m_j y_j.

Here :math:`g_{ij} = f_{ij} e_{ij} / (1 - e_{ij} c_j)`, for affected fraction :math:`f`,
efficacy :math:`e` and current coverage :math:`c`. The rows of :math:`A` are worker
hours, supervisor hours and money, and those of :math:`B` are teaching time and start-up
money. The cap :math:`m_j` is set by full coverage, the workers' reach and the stock of
commodities, and is 0 where policy forbids the intervention.

Read in this order: ``textbook.py``, the plain solver; ``problem/``, the inputs;
``solver/api.py``; then ``solver/outer_approximation.py`` and ``solver/relaxation.py``,
which prove a package optimal.
"""

from humops_lite.interventions import textbook
from humops_lite.interventions.problem import Problem, as_arrays, base_case
from humops_lite.interventions.problem.loading import load_setting, read_tables
from humops_lite.interventions.problem.setting import Setting, build_setting
from humops_lite.interventions.solver.api import evaluate, optimize
from humops_lite.interventions.solver.lagrangian import lagrangian_heuristic
from humops_lite.interventions.solver.outer_approximation import maximize_lives_saved
from humops_lite.interventions.solver.results import MarginalValues, Package, Solution
from humops_lite.interventions.solver.sensitivity import (
    marginal_values,
    rank_policy_changes,
)

__all__ = [
    "MarginalValues",
    "Package",
    "Problem",
    "Setting",
    "Solution",
    "as_arrays",
    "base_case",
    "build_setting",
    "evaluate",
    "lagrangian_heuristic",
    "load_setting",
    "marginal_values",
    "maximize_lives_saved",
    "optimize",
    "rank_policy_changes",
    "read_tables",
    "textbook",
]
