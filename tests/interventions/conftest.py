"""A second solver, which shares nothing with the library's but the input arrays."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import minimize

from humops_lite import interventions


def effects(arrays):
    e = arrays["efficacy"]
    return arrays["affected_fraction"] * e / (1 - e * arrays["current_coverage"])


def score(arrays, x):
    """Equation (2.1), as printed."""
    return arrays["deaths"] @ (1 - np.prod(1 - effects(arrays) * x, axis=1))


def local_optimum(arrays, taught, *, starts=2):
    """The best of a few runs of SLSQP, with only these interventions."""
    caps, deaths = arrays["max_increase"][taught], arrays["deaths"]
    g = effects(arrays)[:, taught] * caps
    finite = np.isfinite(arrays["scaling_limits"])
    use = arrays["scaling_use"][finite][:, taught] * caps
    use /= arrays["scaling_limits"][finite, None]
    everything = score(arrays, arrays["max_increase"] * taught)
    if (use.sum(axis=1) <= 1).all():
        return everything

    def loss(v):
        factors = 1 - g * v
        left = deaths * factors.prod(axis=1)
        return (left - deaths).sum() / everything, -left @ (g / factors) / everything

    rng, best = np.random.default_rng(0), 0.0
    limits = {"type": "ineq", "fun": lambda v: 1 - use @ v, "jac": lambda v: -use}
    for _ in range(starts):
        v = minimize(
            loss,
            rng.random(len(caps)) / use.sum(axis=1).max(),
            jac=True,
            method="SLSQP",
            bounds=[(0, 1)] * len(caps),
            constraints=limits,
            options={"ftol": 1e-12, "maxiter": 300},
        ).x
        best = max(best, -loss(v / max(1, (use @ v).max()))[0] * everything)
    return best


def teachable_sets(arrays, *, above=-1.0):
    """Every teachable set with no room for more, if it might save over `above`."""
    usable = np.flatnonzero(arrays["max_increase"])
    alone = arrays["deaths"] @ effects(arrays) * arrays["max_increase"]
    use, limits = arrays["setup_use"], arrays["setup_limits"]
    codes, used, hope = (
        np.zeros(1, int),
        np.zeros((1, len(limits))),
        alone.sum(keepdims=True),
    )
    for j in usable:
        fits, spare = (used + use[:, j] <= limits).all(axis=1), hope - alone[j] > above
        codes = np.concatenate([codes[fits] + 2**j, codes[spare]])
        used = np.concatenate([used[fits] + use[:, j], used[spare]])
        hope = np.concatenate([hope[fits], hope[spare] - alone[j]])
    for j in usable:
        full = (codes >> j & 1 == 1) | (used + use[:, j] > limits).any(axis=1)
        codes, used = codes[full], used[full]
    return codes[:, None] >> np.arange(len(alone)) & 1 == 1


def enumerated(arrays, *, above=-1.0, starts=2):
    """The best over all teachable sets, skipping those that cannot beat the best."""
    sets, best = teachable_sets(arrays, above=above), 0.0
    logs = np.log(1 - effects(arrays) * arrays["max_increase"])
    ceilings = (1 - np.exp(sets @ logs.T)) @ arrays["deaths"]
    for k in np.argsort(-ceilings):
        if ceilings[k] <= max(best, above):
            break
        best = max(best, local_optimum(arrays, sets[k], starts=starts))
    return best


def random_arrays(seed, causes=4, count=7):
    rng = np.random.default_rng(seed)
    shape = causes, count
    scaling, setup = rng.uniform(0, 10, (2, count)), rng.uniform(1, 10, (2, count))
    caps = rng.uniform(0.1, 0.7, count)
    return {
        "deaths": rng.uniform(100, 3000, causes),
        "efficacy": rng.uniform(0.05, 0.9, shape) * (rng.random(shape) < 0.5),
        "affected_fraction": rng.uniform(0.3, 1, shape),
        "current_coverage": rng.uniform(0, 0.3, count),
        "max_increase": caps,
        "scaling_use": scaling,
        "scaling_limits": scaling @ caps * rng.uniform(0.15, 0.7, 2),
        "setup_use": setup,
        "setup_limits": setup.sum(axis=1) * rng.uniform(0.3, 0.9, 2),
    }


@pytest.fixture(scope="session")
def oracle():
    return SimpleNamespace(
        score=score,
        effects=effects,
        enumerated=enumerated,
        teachable_sets=teachable_sets,
        random_arrays=random_arrays,
    )


@pytest.fixture(scope="session")
def base():
    return interventions.base_case()


@pytest.fixture(scope="session")
def relaxed(base):
    return base.replace(policy="relaxed")
