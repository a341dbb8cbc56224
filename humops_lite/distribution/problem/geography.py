"""Positions on a flat map, in km, and the distances between them."""

import numpy as np

from humops_lite.core.checks import Floats

_EARTH_RADIUS = 6371.0  # km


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


def distances(origins: Floats, destinations: Floats) -> Floats:
    """Give the straight-line distances, with a row for each origin."""
    east, north = (np.subtract.outer(origins[:, k], destinations[:, k]) for k in (0, 1))
    return np.hypot(east, north)
