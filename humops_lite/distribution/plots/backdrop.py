"""Malawi's border, lake and main towns, and a scale bar, to draw under a map."""

import csv
from importlib.resources import files

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from mpl_toolkits.axes_grid1 import anchored_artists

from humops_lite.core.checks import Floats
from humops_lite.distribution import Network
from humops_lite.distribution.problem.malawi import DISTRICTS, STORES
from humops_lite.distribution.problem.network import to_km

_LAND, _BORDER, _WATER = "#F6F3EA", "#9A9A9A", "#CFE6F5"
_TOWNS = {
    "Karonga": DISTRICTS["Northern"]["Karonga"][:2],
    "Mzuzu": STORES["Northern"],
    "Lilongwe": STORES["Central"],
    "Blantyre": STORES["Southern"],
}


def draw_backdrop(network: Network, ax: Axes) -> None:
    """Draw the country, if the network was given in degrees and lies mostly in it."""
    if network.origin is None:
        return
    border, lake = (to_km(_shape(s), origin=network.origin) for s in ("border", "lake"))
    if Path(border).contains_points(network.clinics).mean() < 0.5:
        return
    # Unlike add_patch, add_artist leaves the limits to the sites.
    ax.add_artist(Polygon(border, fc=_LAND, ec=_BORDER, lw=0.8, zorder=0))
    ax.add_artist(Polygon(lake, fc=_WATER, zorder=0.1))

    south, north = network.clinics[:, 1].min(), network.clinics[:, 1].max()
    whole_country = north - south > 600
    if whole_country:
        ax.update_datalim(border)
        ax.margins(0.02)
    ax.set_axis_off()  # the scale bar takes the place of the axes
    places = to_km(np.array(list(_TOWNS.values())), origin=network.origin)
    for name, (x, y) in zip(_TOWNS, places, strict=True):
        if south < y < north:
            ax.annotate(
                name,
                (x, y),
                (-6, -5),
                textcoords="offset points",
                ha="right",
                va="top",
                fontsize=8,
                path_effects=[withStroke(linewidth=2.5, foreground="white")],
                zorder=5,
            ).set_in_layout(False)
    km = 100 if whole_country else 50
    ax.add_artist(
        anchored_artists.AnchoredSizeBar(
            ax.transData,
            km,
            f"{km} km",
            "lower left",
            frameon=False,
            fontproperties={"size": 8},
        )
    )


def _shape(name: str) -> Floats:
    table = files("humops_lite.distribution") / "data" / "outline.csv"
    rows = csv.reader(table.read_text(encoding="utf-8").splitlines())
    return np.array([point for shape, *point in rows if shape == name], dtype=float)
