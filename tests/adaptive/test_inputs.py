import numpy as np
import pytest

from humops_lite import adaptive, perishable
from humops_lite.adaptive import base_case

DAYS = [5] * 10


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"disruption_probability": 0.5, "recovery_probability": 0.5}, "below 1"),
        ({"shelf_life_days": 40_000}, "shelf_life_days.*36,500"),
        ({"shelf_life_days": 7.5}, "shelf_life_days"),
        ({"waste_threshold": 5}, "waste_threshold"),
        ({"method": "papre"}, "Did you mean 'paper'"),
    ],
)
def test_bad_problems_are_refused(changes, words):
    with pytest.raises(ValueError, match=words):
        base_case(**changes)


@pytest.mark.usefixtures("capped")
@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"problem": perishable.base_case()}, "humops_lite.adaptive"),
        ({"strategy": "buy back"}, "Did you mean 'buyback'"),
        ({"fixed_policy": (2, 9)}, "fixed_policy.*static"),
        ({"fixed_policy": (2.5, 9), "strategy": "static"}, "R of fixed_policy"),
        ({"fixed_policy": (2, 9, 1), "strategy": "static"}, "a pair"),
        ({"supply_available": [True] * 9}, "supply_available"),
        ({"warm_up_days": 10}, "warm_up_days"),
        ({"window_days": 1}, "window_days"),
        ({"demand": [5, -1]}, r"demand\[1\]"),
        ({"demand": np.ones(100_001)}, "limit of 100,000"),
        ({"replications": 10**7}, "limit of 50,000,000"),
    ],
)
def test_bad_simulations_are_refused(changes, words):
    with pytest.raises(ValueError, match=words):
        adaptive.simulate(**{"problem": base_case(), "demand": DAYS} | changes)


@pytest.mark.usefixtures("capped")
def test_other_sizes_and_shapes_are_refused():
    p, many = base_case(), {"demand": [DAYS] * 20, "max_updates": 1}
    with pytest.raises(ValueError, match="one for each row"):
        adaptive.simulate_ranking([p, p], **many)
    with pytest.raises(ValueError, match="Drugs times replications"):
        adaptive.simulate_ranking(p, **many, replications=10**6)
    with pytest.raises(ValueError, match="limit of 20,000"):
        adaptive.find_shifts(np.ones(20_001))
    with pytest.raises(ValueError, match="min_days"):
        adaptive.find_shifts(DAYS)
    with pytest.raises(ValueError, match="two days"):
        adaptive.check_update(p, current_daily_demand=5, recent_demand=[5])
    with pytest.raises(ValueError, match="paths of first"):
        adaptive.paired_test(
            *(adaptive.simulate(p, demand=DAYS, replications=n) for n in (2, 3))
        )
