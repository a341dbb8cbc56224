r"""Reset a stocking policy when demand shifts (Czerniak 2023, chapter 4).

A pharmacy follows the :math:`(R, S)` policy that `humops_lite.perishable` gives for a
mean demand :math:`q_0`. The last :math:`N` days have mean :math:`q` and standard
deviation :math:`\sigma`. With :math:`L` for the share of demand that this policy is
expected to lose, and :math:`W` for the share of its orders expected to expire, a drug's
priority is the source's (4.7):

.. math::

    \begin{cases}
    \left(L(q) - L(q_0) - \delta_s\right)^+ & \text{if } q \ge q_0, \\
    \left(W(q, \sigma) - W(q_0, \sigma) - \delta_w\right)^+ & \text{if } q < q_0.
    \end{cases}

When it is positive, the policy is reset for :math:`q`.
"""

from humops_lite.adaptive.problem import Problem, base_case
from humops_lite.adaptive.solver.api import (
    Misestimation,
    Policy,
    misestimation_ratio,
    optimize,
)
from humops_lite.adaptive.solver.formulas import Fractions, expected_fractions
from humops_lite.adaptive.solver.ranking import Ranking, simulate_ranking
from humops_lite.adaptive.solver.results import Simulation
from humops_lite.adaptive.solver.significance import (
    PairedTest,
    Shifts,
    find_shifts,
    paired_test,
)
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
