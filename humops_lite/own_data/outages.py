"""Estimate how often a supply fails, and how fast it recovers, from a dated log."""

import math
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.own_data import solving

if TYPE_CHECKING:
    import pandas as pd

    from humops_lite.tables.request import Request

_EVENTS = {"disruption": (1, "begin"), "recovery": (0, "end")}  # the state that ends


class OutageEstimate(Record):
    """The daily chain of working and failed supply that fits a log best."""

    disruption_probability: float = about("chance that a working day is the last")
    recovery_probability: float = about("chance that an outage day is the last")
    disruption_standard_error: float = about("sampling error of the first")
    recovery_standard_error: float = about("sampling error of the second")
    mean_up_days: float = about("mean days between outages")
    mean_down_days: float = about("mean days of an outage")
    days: int = about("days that the log covers, summed over items")
    notes: tuple[str, ...] = about("what was assumed in reading", shown=False)
    by_item: "pd.DataFrame" = about(
        "a row for each item of the log",
        "The other fields pool the items. The column ``pooled`` names the figures that "
        "are the pooled ones, since the item has too few outages of its own.",
        default=None,
        shown=False,
    )


def estimate_outages(
    source: "str | os.PathLike[str] | pd.DataFrame",
    *,
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, Any] | None = None,
    **settings: Any,
) -> OutageEstimate:
    """Fit the daily probabilities of disruption and recovery, by maximum likelihood.

    Each is the number of changes over the number of days on which one could be seen, so
    a spell cut off by the end of the log counts for what was seen of it.

    Parameters
    ----------
    source
        A file or DataFrame. Either a row per outage, with ``start`` and ``end``, its
        first and last day; a blank end means that it goes on. Or a row per day, with
        ``date`` and ``available``. With a column ``item``, each has its own estimate.
    output
        Also write the table `by_item` to this CSV or xlsx file, for ``solve_table``.
    force, columns, where
        As in `solve_table`.
    **settings
        ``first_day`` and ``last_day`` that a list of outages covers; by default it runs
        from the first start to the day after the last end. An item with fewer
        than ``least_outages`` (2) gets the pooled estimate. Also options for reading.

    Examples
    --------
    >>> import pandas as pd
    >>> log = pd.DataFrame({"start": ["2024-03-01"], "end": ["2024-03-20"]})
    >>> fit = estimate_outages(log, first_day="2024-01-01", last_day="2024-04-30")
    >>> fit.disruption_probability, fit.recovery_probability
    (0.01, 0.05)
    """
    from humops_lite.own_data import outage_log
    from humops_lite.tables.request import Request

    settings |= {"columns": columns, "where": where}
    force = checks.flag("force", force)
    target = solving.checked_output(output, force, source, settings)
    request = Request(source, outage_log.COLUMNS, settings)
    fields = request.run(_fit)
    if target is not None:
        given = [(name, str(value)) for name, value in request.settings.items()]
        used = [("file", request.name), *request.options(), *given]
        solving.write_result(
            target, fields["by_item"], request.notes, used, force=force
        )
    return OutageEstimate(**fields, notes=tuple(request.notes))


def _fit(request: "Request") -> dict[str, Any]:
    import pandas as pd

    from humops_lite.own_data import outage_log

    table = request.table()
    least = table.one("least_outages")
    logs = outage_log.read(table)
    by_item = pd.DataFrame({"item": list(logs)})
    pooled: dict[str, Any] = {
        "days": sum(int(np.isfinite(up).sum()) for up in logs.values())
    }
    too_few = {}
    for name, (state, verb) in _EVENTS.items():
        changes, days = np.array([_count(up, state) for up in logs.values()]).T
        if not changes.any():
            raise ValueError(
                f"No outage is seen to {verb} within the log, so there is nothing to "
                "estimate from. Give a longer log, or set first_day and last_day."
            )
        chance = float(changes.sum() / days.sum())
        pooled[f"{name}_probability"] = chance
        pooled[f"{name}_standard_error"] = math.sqrt(chance * (1 - chance) / days.sum())
        too_few[name] = (changes < least) & (len(logs) > 1)
        own = changes / np.maximum(days, 1)
        by_item[f"{name}_probability"] = np.where(too_few[name], chance, own)
        by_item[f"outages_seen_to_{verb}"] = changes
    for spell, name in (("up", "disruption"), ("down", "recovery")):
        for fields in (pooled, by_item):
            fields[f"mean_{spell}_days"] = 1 / fields[f"{name}_probability"]
    which = too_few["disruption"] + 2 * too_few["recovery"]
    by_item["pooled"] = np.array(["no", "disruption", "recovery", "both"])[which]
    if len(logs) > 1:
        table.note(
            f"Items with fewer than {least} outages seen to begin, or to end, get the "
            f"pooled figure for that: {np.count_nonzero(which):,} of {len(logs):,}. "
            "Items that never failed are not in a list of outages, so the pool "
            "overstates the risk for an item picked at random."
        )
    order = ["item", *sorted(by_item.filter(like="probability")), "mean_up_days"]
    order += ["mean_down_days", *by_item.filter(like="seen"), "pooled"]
    return pooled | {"by_item": by_item[order]}


def _count(up: Floats, state: int) -> tuple[int, int]:
    """Count the days in a state that were its last, and all whose morrow is known."""
    today, tomorrow = up[:-1], up[1:]
    seen = (today == state) & ~np.isnan(tomorrow)
    return int(np.count_nonzero(tomorrow[seen] != state)), int(seen.sum())
