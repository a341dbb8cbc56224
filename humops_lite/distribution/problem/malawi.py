"""A stand-in for the paper's Malawi, whose facility demand is private.

The district towns and their populations are real. The clinics and their demand are
drawn at random, so a clinic may lie in the lake or across the border.

Positions are from GeoNames (geonames.org, CC BY 4.0), and Ntchisi's from Maina et al.
(2019), all rounded to 0.1 degree. Populations and areas are from the 2018 census of
the National Statistical Office of Malawi.
"""

from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Seed
from humops_lite.distribution.problem import Problem, limits
from humops_lite.distribution.problem.network import build_network, to_km
from humops_lite.distribution.problem.scenarios import demand_scenarios

# Latitude, longitude, thousands of people, square km.
DISTRICTS = {
    "Northern": {
        "Chitipa": (-9.7, 33.3, 235, 4334),
        "Karonga": (-9.9, 33.9, 365, 3416),
        "Likoma": (-12.1, 34.7, 15, 20),
        "Mzimba": (-11.9, 33.6, 1158, 10619),
        "Nkhata Bay": (-11.6, 34.3, 286, 4182),
        "Rumphi": (-11.0, 33.9, 229, 4560),
    },
    "Central": {
        "Dedza": (-14.4, 34.3, 831, 3754),
        "Dowa": (-13.7, 33.9, 773, 3077),
        "Kasungu": (-13.0, 33.5, 843, 8017),
        "Lilongwe": (-14.0, 33.8, 2627, 6211),
        "Mchinji": (-13.8, 32.9, 602, 3131),
        "Nkhotakota": (-12.9, 34.3, 396, 4338),
        "Ntcheu": (-14.8, 34.6, 660, 3251),
        "Ntchisi": (-13.4, 33.9, 317, 1709),
        "Salima": (-13.8, 34.5, 478, 2151),
    },
    "Southern": {
        "Balaka": (-15.0, 35.0, 438, 2142),
        "Blantyre": (-15.8, 35.0, 1251, 2025),
        "Chikwawa": (-16.0, 34.8, 565, 4878),
        "Chiradzulu": (-15.7, 35.1, 357, 761),
        "Machinga": (-15.2, 35.3, 735, 3582),
        "Mangochi": (-14.5, 35.3, 1149, 6729),
        "Mulanje": (-16.0, 35.5, 684, 2005),
        "Mwanza": (-15.6, 34.5, 131, 756),
        "Neno": (-15.4, 34.6, 138, 1561),
        "Nsanje": (-16.9, 35.3, 299, 1945),
        "Phalombe": (-15.8, 35.6, 429, 1323),
        "Thyolo": (-16.1, 35.1, 721, 1666),
        "Zomba": (-15.4, 35.3, 852, 2405),
    },
}
STORES = {  # Mzuzu, Lilongwe and Blantyre
    "Northern": (-11.47, 34.02),
    "Central": (-14.0, 33.8),
    "Southern": (-15.8, 35.0),
}
_HOSPITALS = 21
EARLY_DEMAND = 674_702  # Section 3.5, December to March
SEASON_DEMAND = EARLY_DEMAND + 1_319_287  # with April to July
SUPPLY = 1_500_000  # Section 3.5.1


def base_case(**changes: Any) -> Problem:
    """Make the seeded stand-in of 3 regions, 21 districts and 266 clinics.

    The supply, the penalty (USD), the cost per km, the usual season's total demand
    and the scenarios are the paper's. See `stand_in` for the rest.

    Returns
    -------
    Problem
        With the fields named in `changes` replaced.

    Examples
    --------
    >>> problem = base_case(supply=2_000_000)
    >>> problem.demand.shape, problem.shortage_penalty
    ((10, 2, 266), 20.0)
    """
    return stand_in().replace(**changes)


def stand_in(
    *,
    region: str | None = None,
    clinics: int = 266,
    seed: Seed = 0,
    cost_per_km: float = 0.04,
    single_source: bool = True,
    transshipment_cost_factor: float = 1.0,
    poor_road_share: float = 0.0,
    road_seed: Seed = 0,
) -> Problem:
    """Draw a stand-in for Malawi, or for one region of it.

    Stores stand at Mzuzu, Lilongwe (also the central store) and Blantyre, and
    hospitals in the 21 most populous districts. Each of the 28 districts gets one
    clinic, and the rest are drawn by population and scattered round the district
    towns. A clinic's usual demand is its share of its district's people, times a
    lognormal factor.

    Parameters
    ----------
    region
        ``"Northern"``, ``"Central"`` or ``"Southern"`` keeps only that region's
        hospitals and clinics. Its store is then the central one, and holds the
        region's share of the supply, by usual demand.
    clinics
        The number in the whole country, at least 28.
    seed
        For the clinics and their demand.
    cost_per_km, single_source, transshipment_cost_factor, poor_road_share
        As in `build_network`.
    road_seed
        For the poor roads.

    Returns
    -------
    Problem
        With the paper's ten scenarios, and a shortage penalty of USD 20.

    Examples
    --------
    >>> stand_in(region="Northern").network.clinic_names[:2]
    ('Chitipa 1', 'Chitipa 2')
    """
    checks.option("region", region, (None, *DISTRICTS))
    towns = [(r, name) for r, districts in DISTRICTS.items() for name in districts]
    count = checks.integer(
        "clinics", clinics, at_least=len(towns), at_most=limits.MOST_SITES
    )
    if not isinstance(road_seed, np.random.Generator):
        checks.integer("road_seed", road_seed, at_least=0)
    rng = checks.generator(seed)
    facts = np.array([DISTRICTS[r][name] for r, name in towns])
    people, area, origin = facts[:, 2], facts[:, 3], np.array(STORES["Central"])
    centres = to_km(facts[:, :2], origin=origin)
    stores = to_km(np.array([STORES[r] for r in STORES]), origin=origin)

    each = 1 + rng.multinomial(count - len(towns), people / people.sum())
    home = np.repeat(np.arange(len(towns)), each)
    scatter = 0.4 * np.sqrt(area[home, None]) * rng.normal(size=(count, 2))
    usual = (people / each)[home] * rng.lognormal(0, 0.5, count)
    usual *= SEASON_DEMAND / usual.sum()
    scenarios = demand_scenarios(clinic_demand=usual, seed=rng)
    names = [
        f"{name} {k + 1}"
        for (_, name), n in zip(towns, each, strict=True)
        for k in range(n)
    ]

    inside = np.array([region in (None, r) for r, _ in towns])
    has_hospital, kept = people >= np.sort(people)[-_HOSPITALS], inside[home]
    network = build_network(
        central=stores[list(STORES).index(region or "Central")],
        regions=None if region else stores,
        districts=centres[inside & has_hospital],
        clinics=(centres[home] + scatter)[kept],
        clinic_names=np.array(names)[kept],
        cost_per_km=cost_per_km,
        single_source=single_source,
        transshipment_cost_factor=transshipment_cost_factor,
        poor_road_share=poor_road_share,
        seed=road_seed,
    )
    return Problem(
        network=network,
        demand=scenarios.demand[:, :, kept],
        probabilities=scenarios.probabilities,
        scenario_names=scenarios.names,
        supply=round(SUPPLY * usual[kept].sum() / usual.sum()),
        shortage_penalty=20,
    )
