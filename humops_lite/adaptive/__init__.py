r"""Reset a stocking policy when demand shifts (Czerniak 2023, chapter 4).

A pharmacy follows the :math:`(R, S)` policy that `humops_lite.perishable` gives for a
mean demand :math:`q_0`. The last :math:`N` days have mean :math:`q` and standard
deviation :math:`\sigma`. With :math:`\ell` for the share of demand that this policy is
expected to lose, and :math:`\omega` for the share of its orders expected to expire, a
drug's priority is (5) of chapter 8, the source's (4.7):

.. math::

    \Delta = \begin{cases}
    \left(\ell(q) - \ell(q_0) - \delta_s\right)^+ & \text{if } q \ge q_0, \\
    \left(\omega(q, \sigma) - \omega(q_0, \sigma) - \delta_w\right)^+
    & \text{if } q < q_0.
    \end{cases}

When it is positive, the policy is reset for :math:`q`.

Read the code in this order:

1. ``problem.py``: the inputs.
2. ``textbook.py``: the formulas, the trigger and the resets, as in the chapter.
3. ``solver/api.py``: `optimize`, the policy for one mean demand.
4. ``solver/formulas.py`` and ``solver/trigger.py``: `check_update`, for arrays of days.
5. ``solver/schedules.py`` and ``solver/simulation.py``: the resets of each strategy,
   and the stock that follows from them.
6. ``solver/ranking.py``, ``solver/change_points.py`` and ``solver/significance.py``:
   many drugs, past shifts, and paired tests.
"""

from humops_lite.adaptive import textbook as textbook
from humops_lite.adaptive.problem import Problem, base_case
from humops_lite.adaptive.solver.api import (
    Misestimation,
    Policy,
    misestimation_ratio,
    optimize,
)
from humops_lite.adaptive.solver.change_points import Shifts, find_shifts
from humops_lite.adaptive.solver.formulas import Fractions, expected_fractions
from humops_lite.adaptive.solver.ranking import Ranking, simulate_ranking
from humops_lite.adaptive.solver.results import Simulation
from humops_lite.adaptive.solver.significance import PairedTest, paired_test
from humops_lite.adaptive.solver.simulation import compare, simulate
from humops_lite.adaptive.solver.trigger import (
    TriggerPoints,
    UpdateCheck,
    check_update,
    trigger_points,
)

__all__ = [
    "Fractions",
    "Misestimation",
    "PairedTest",
    "Policy",
    "Problem",
    "Ranking",
    "Shifts",
    "Simulation",
    "TriggerPoints",
    "UpdateCheck",
    "base_case",
    "check_update",
    "compare",
    "expected_fractions",
    "find_shifts",
    "misestimation_ratio",
    "optimize",
    "paired_test",
    "simulate",
    "simulate_ranking",
    "trigger_points",
]
