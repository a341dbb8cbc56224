import numpy as np
import pytest

from humops_lite import distribution


@pytest.fixture
def pair():
    """The chapter's case by hand: one hospital and two clinics."""
    return distribution.Problem(
        network=distribution.Network(
            district_cost=[2],
            delivery_cost=[[1, 1]],
            transshipment_cost=[[0, 1], [1, 0]],
            districts=[(0, 0)],
            clinics=[(-10, 5), (10, 5)],
        ),
        demand=[[90, 10], [30, 70]],
        probabilities=[0.5, 0.5],
        supply=100,
        shortage_penalty=20,
    )


@pytest.fixture(scope="session")
def north():
    return distribution.stand_in(region="Northern")


@pytest.fixture
def random_problem():
    """Make a problem with poor roads, uneven penalties and shared early demand."""

    def make(seed, clinics=12, **changes):
        rng = np.random.default_rng(seed)
        network = distribution.build_network(
            central=(0, 0),
            regions=rng.uniform(-60, 60, (2, 2)),
            districts=rng.uniform(-150, 150, (3, 2)),
            clinics=rng.uniform(-200, 200, (clinics, 2)),
            single_source=seed % 3 > 0,
            transshipment_cost_factor=rng.uniform(0.3, 1.5),
            poor_road_share=0.4,
            seed=seed,
        )
        demand = rng.uniform(0, 100, (4, 2, clinics))
        demand[1, 0], demand[3, 0] = demand[0, 0], demand[2, 0]
        return distribution.Problem(
            network=network,
            demand=demand,
            probabilities=rng.dirichlet([3] * 4),
            supply=rng.uniform(60, 130) * clinics,
            shortage_penalty=rng.uniform(5, 40, clinics),
        ).replace(**changes)

    return make
