import numpy as np
import pytest

from humops_lite import clusters


@pytest.fixture
def pair():
    """The chapter's case by hand: two clinics that each need 0 to 3 in one month."""
    values = np.outer(range(4), [1, 1])
    return clusters.Problem(
        demand=clusters.cluster_demand(values=values, independent=True),
        shortage_penalty=10,
        transshipment_cost=3,
    )


@pytest.fixture
def random_problem():
    """Make a problem with uneven penalties, one-way lanes and seasonal demand."""

    def make(seed, clinics=3, **changes):
        rng = np.random.default_rng(seed)
        lanes = rng.uniform(0, 6, (clinics, clinics))
        lanes[rng.random(lanes.shape) < 0.25] = np.inf
        demand = clusters.cluster_demand(
            values=rng.integers(0, 4, (3, 2, clinics)),
            probabilities=rng.dirichlet([2, 2], size=3),
            independent=seed % 2 == 0,
        )
        return clusters.Problem(
            demand=demand,
            shortage_penalty=rng.uniform(3, 20, clinics),
            transshipment_cost=lanes,
            fixed_cost=2.5 * (seed % 3 == 1),
            review_every=1 + (seed % 4 == 3),
        ).replace(**changes)

    return make
