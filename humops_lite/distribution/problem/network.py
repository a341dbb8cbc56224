"""The facilities, and what it costs to move a unit between them."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import cdist

from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.records import Inputs, about
from humops_lite.distribution.problem import limits

_WORST_SURCHARGE = 0.5  # on a poor road (the paper's Section 3.5.4)
_EARTH_RADIUS = 6371.0  # km


class Network(Inputs):
    """Unit costs between facilities and, for maps, where they are.

    `build_network` makes one from positions. Make one directly if you know the costs
    by road. A cost of ``inf`` means that there is no such arc. Only maps need the
    positions, which are (east, north).

    Examples
    --------
    >>> network = Network(
    ...     district_cost=[2], delivery_cost=[[1, 3]],
    ...     transshipment_cost=[[0, 2], [2, 0]],
    ... )
    >>> network.clinic_cost, network.clinic_names
    (array([3., 5.]), ('Clinic 1', 'Clinic 2'))
    """

    district_cost: Any = about(
        "of a unit, from the central store to each district",
        more="This is :math:`a_k`. A regional store passes everything on, so it is "
        "the cost of the cheapest route through one.",
    )
    delivery_cost: Any = about(
        "of a unit, from district to clinic",
        more="This is :math:`c_{kj}`, with a row per district hospital.",
    )
    transshipment_cost: Any = about(
        "of a unit, from clinic to clinic",
        more="This is :math:`c_{ij}`, with a row per sender. The diagonal is not used.",
    )
    central: Any = about("position, in km", default=None, shown=False)
    regions: Any = about("positions, in km", default=None, shown=False)
    districts: Any = about("positions, in km", default=None, shown=False)
    clinics: Any = about("positions, in km", default=None, shown=False)
    clinic_names: Any = about(
        "a label for each clinic",
        more="Labels may repeat: a clinic is identified by its index.",
        default=None,
    )
    origin: Any = about(
        "latitude and longitude of the position (0, 0)",
        more="With it, maps of a network in Malawi show the border and the lake.",
        default=None,
        shown=False,
    )

    def _checked(self) -> dict[str, Any]:
        costs = {}
        for tier, ndim in ("district", 1), ("delivery", 2), ("transshipment", 2):
            name = f"{tier}_cost"
            limits.limit_sites(name, getattr(self, name))
            cost = checks.array(
                name, getattr(self, name), ndim=ndim, at_least=0, infinite=True
            )
            checks.array(
                name, np.where(np.isinf(cost), 0, cost), ndim=ndim, below=checks.LARGEST
            )
            costs[name] = cost
        d, c = len(costs["district_cost"]), len(costs["transshipment_cost"])
        for name, shape in ("transshipment_cost", (c, c)), ("delivery_cost", (d, c)):
            if costs[name].shape != shape:
                allowed = (
                    f"of shape {shape}, for the {d} districts in district_cost and "
                    f"the {c} clinics in transshipment_cost"
                )
                raise checks.invalid(name, costs[name].shape, allowed)
        counts = {"regions": None, "districts": d, "clinics": c}
        places = {
            name: _checked_sites(name, getattr(self, name), count=count)
            for name, count in counts.items()
            if getattr(self, name) is not None
        }
        if self.central is not None:
            places["central"] = _checked_sites("central", self.central, count=1)[0]
        if self.origin is not None:
            origin = _checked_sites("origin", self.origin, count=1)
            places["origin"] = _checked_degrees("origin", origin)[0]
        names = limits.names("clinic_names", self.clinic_names, count=c, stem="Clinic")
        return costs | places | {"clinic_names": names}

    @cached_property
    def clinic_cost(self) -> Floats:
        """:math:`b_j`, the cost of placing a unit at each clinic before the season."""
        cheapest = (self.district_cost[:, None] + self.delivery_cost).min(axis=0)
        cheapest.flags.writeable = False
        return cheapest


def build_network(
    *,
    central: ArrayLike,
    regions: ArrayLike | None,
    districts: ArrayLike,
    clinics: ArrayLike,
    cost_per_km: float = 0.04,
    single_source: bool = True,
    transshipment_cost_factor: float = 1.0,
    poor_road_share: float = 0.0,
    seed: Seed = 0,
    coordinates: str = "km",
    clinic_names: ArrayLike | None = None,
    max_transfer_km: float | None = None,
) -> Network:
    """Join sites by straight roads, as in the paper's Section 3.5.

    Parameters
    ----------
    central
        The position of the central store.
    regions, districts, clinics
        A row for each site; sites may coincide. With no regional stores (None, or an
        empty list) the central store supplies the districts.
    cost_per_km
        Of moving one unit one km.
    single_source
        Feed each site from the nearest one in the tier above. If False, from any.
    transshipment_cost_factor
        Scales the cost between clinics (Section 3.5.2).
    poor_road_share
        The chance that a road is poor, which adds between 0 and 50% to its cost in
        both directions (Section 3.5.4). With one `seed`, a road that is poor at one
        share is just as poor at any larger share.
    seed
        For the poor roads.
    coordinates
        ``"km"`` for (east, north), or ``"degrees"`` for (latitude, longitude). The
        network holds km either way.
    clinic_names
        A label for each clinic.
    max_transfer_km
        Leave out the arcs between clinics that are longer than this. Stock can still
        go farther in several legs, unless `optimize` has ``relays=False``.

    Returns
    -------
    Network
        Each arc costs `cost_per_km` times its straight-line length.

    Examples
    --------
    >>> network = build_network(
    ...     central=(0, 0), regions=[(0, 50)], districts=[(0, 100)],
    ...     clinics=[(30, 140), (0, 110)],
    ... )
    >>> network.district_cost, network.delivery_cost
    (array([4.]), array([[2. , 0.4]]))
    """
    rate = checks.number("cost_per_km", cost_per_km, at_least=0, at_most=1e6)
    factor = checks.number(
        "transshipment_cost_factor", transshipment_cost_factor, at_least=0, at_most=1e4
    )
    share = checks.probability("poor_road_share", poor_road_share)
    nearest_only = checks.flag("single_source", single_source)
    rng = checks.generator(seed)
    sites = {"central": _checked_sites("central", central, count=1)}
    if regions is not None and limits.length(regions) != 0:
        sites["regions"] = _checked_sites("regions", regions)
    sites["districts"] = _checked_sites("districts", districts)
    sites["clinics"] = _checked_sites("clinics", clinics)
    origin = None
    if checks.option("coordinates", coordinates, ("km", "degrees")) == "degrees":
        origin = sites["central"][0]
        sites = {
            k: to_km(_checked_degrees(k, v), origin=origin) for k, v in sites.items()
        }

    def supply_roads(parents: Floats, children: Floats) -> Floats:
        km = cdist(parents, children)
        cost = rate * km * _surcharges(km.shape, share, rng)
        if nearest_only:
            cost[np.arange(len(parents))[:, None] != km.argmin(axis=0)] = np.inf
        return cost

    stores = sites.get("regions", sites["central"])
    to_region = supply_roads(sites["central"], stores)
    to_district = to_region.T + supply_roads(stores, sites["districts"])
    delivery = supply_roads(sites["districts"], sites["clinics"])
    km = cdist(sites["clinics"], sites["clinics"])
    one_way = np.triu(factor * rate * km * _surcharges(km.shape, share, rng))
    if max_transfer_km is not None:
        longest = checks.number("max_transfer_km", max_transfer_km, at_least=0)
        one_way[km > longest] = np.inf
    return Network(
        district_cost=to_district.min(axis=0),
        delivery_cost=delivery,
        transshipment_cost=one_way + one_way.T,
        clinic_names=clinic_names,
        origin=origin,
        **sites,
    )


def to_km(degrees: Floats, *, origin: Floats) -> Floats:
    """Turn rows of (latitude, longitude) into km (east, north) of an origin.

    The projection is azimuthal equidistant. Within 1,000 km of the origin it
    stretches no distance by more than 0.5%.
    """
    (lat, lon), (lat0, lon0) = np.radians(degrees).T, np.radians(origin)
    east = np.cos(lat) * np.sin(lon - lon0)
    across = np.cos(lat) * np.cos(lon - lon0)
    north = np.cos(lat0) * np.sin(lat) - np.sin(lat0) * across
    up = np.sin(lat0) * np.sin(lat) + np.cos(lat0) * across
    arc, bearing = np.arctan2(np.hypot(east, north), up), np.arctan2(east, north)
    return (_EARTH_RADIUS * arc * [np.sin(bearing), np.cos(bearing)]).T


def _surcharges(
    shape: tuple[int, ...], share: float, rng: np.random.Generator
) -> Floats:
    """Draw each road's cost factor, from the same random numbers at any `share`."""
    poor = rng.random(shape) < share
    return 1 + poor * rng.uniform(0, _WORST_SURCHARGE, shape)


def _checked_sites(name: str, given: Any, *, count: int | None = None) -> Floats:
    limits.limit_sites(name, given)
    clean = checks.array(name, given, ndim=(1, 2), at_least=-1e7, at_most=1e7)
    rows = np.atleast_2d(clean)
    if rows.shape[1] != 2 or count not in (None, len(rows)):
        many = "" if count is None else f" ({count})"
        raise checks.invalid(name, given, f"a pair of coordinates per site{many}")
    return rows


def _checked_degrees(name: str, sites: Floats) -> Floats:
    outside = (np.abs(sites) > [90, 360]).any(axis=1)
    if outside.any():
        first = int(outside.argmax())
        allowed = "a latitude from -90 to 90, then a longitude from -360 to 360"
        raise checks.invalid(f"{name}[{first}]", sites[first], allowed)
    return sites
