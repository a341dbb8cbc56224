"""The sensitivity analysis of the source's Section 1.4, and the four trends in it.

The author reads the trends off three experiments: Figure 1.2, which varies the road,
and Figures 1.4 and 1.5, which vary the costs on a heavy and a low-disruption road. We
test them on the same three. The grid of costs is ours, as the text does not give it.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from humops_lite.lastmile import base_case, cases
from humops_lite.teaching.ledger import Computed, Verdict


def recompute() -> dict[str, Computed]:
    """Give the rows on Figure 1.2 and on the trends, by id."""
    chances = np.linspace(0.01, 0.99, 12)
    roads = cases.threshold_grid(
        disruption_probability=chances, recovery_probability=chances
    )
    heavy, low = (
        cases.threshold_grid(
            partial(base_case, **road),
            holding_cost=cases.HOLDING_COSTS,
            emergency_unit_cost=cases.EMERGENCY_COSTS,
        )
        for road in (cases.HEAVY, cases.LOW)
    )
    same = (roads.reshape(3, -1).T == (1, 4, 1)).all(axis=1)
    worse = heavy - low  # this step changes both probabilities at once
    return {
        "fig1_2_disrupted": roads[2].max(),
        "fig1_2_wide": Verdict(same.mean() > 0.5, f"in {same.sum()} of {same.size}"),
        "trend-1": trend([np.diff(roads, axis=1), worse], stated=(1, 1, -1)),
        "trend-2": trend([-np.diff(roads, axis=2), worse], stated=(1, 1, -1)),
        "trend-3": trend([-np.diff(g, axis=1) for g in (heavy, low)], stated=(1, 1, 1)),
        "trend-4": trend([np.diff(g, axis=2) for g in (heavy, low)], stated=(1, 1, -1)),
    }


def trend(changes: Sequence[np.ndarray], *, stated: Sequence[int]) -> Verdict:
    """Hold if each threshold moves in the stated direction more often than against it.

    The first axis of each array of `changes` is the threshold: s_A, S_A and S_B.
    """
    steps = np.hstack([change.reshape(3, -1) for change in changes])
    signed = steps * np.array(stated)[:, None]
    along, against = (signed > 0).sum(axis=1), (signed < 0).sum(axis=1)
    counts = zip(("s_A", "S_A", "S_B"), along, against, strict=True)
    listed = ", ".join(f"{name} {yes} to {no}" for name, yes, no in counts)
    evidence = f"moves with and against the trend, in {steps.shape[1]} steps: {listed}"
    return Verdict(bool((along > against).all()), evidence)
