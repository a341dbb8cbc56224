"""Dated daily issues in, the drugs that need a new policy out."""

import datetime
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from humops_lite import adaptive
from humops_lite.adaptive import cases, plots
from humops_lite.adaptive.problem import METHODS, rounded
from humops_lite.core.checks import Bounds, Floats
from humops_lite.core.progress import progress
from humops_lite.tables import periods, shapes, vocabulary
from humops_lite.tables.columns import Column
from humops_lite.tables.errors import TableError, listing
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.tables.table import Table
from humops_lite.teaching import style

_SLOW = 5  # units a day, below which rounding can move a mean by over a tenth
_DAYS_DRAWN = 730
_YEARS_BACK = 5  # the oldest policy tried, where its date is not given


def _share(name: str, meaning: str) -> Column:
    return Column(name, meaning, kind="fraction", default=0.05)


def _days(name: str, meaning: str, default: int, least: int) -> Column:
    bounds = Bounds(at_least=least)
    return Column(
        name,
        meaning,
        kind="whole",
        default=default,
        bounds=bounds,
        once=True,
        unit="days",
    )


_COLUMNS = (
    Column(
        "date",
        "the day of issue, or the month",
        kind="period",
        aliases=("day",),
        usual=vocabulary.PERIOD,
    ),
    *periods.YEAR_AND_MONTH,
    Column(
        "drug",
        "names the drug, in a long table",
        kind="text",
        default=None,
        usual=vocabulary.ITEM,
    ),
    Column(
        "demand",
        "units issued; or one column per drug, under its name",
        aliases=("issued", "issues", "quantity", "units"),
        usual=vocabulary.DEMAND,
    ),
    Column("order_cost", "money for each attempt to order"),
    Column("holding_cost", "money to keep a unit for a day", unit="per day"),
    Column(
        "shelf_life_days",
        "days from delivery to expiry",
        kind="whole",
        aliases=("shelf_life",),
        unit="days",
    ),
    Column(
        "disruption_probability",
        "daily chance that supply fails",
        kind="fraction",
        unit="per day",
    ),
    Column(
        "recovery_probability",
        "daily chance that it comes back",
        kind="fraction",
        unit="per day",
    ),
    _share("max_shortage_fraction", "share of demand that a fresh policy may lose"),
    _share("shortage_threshold", "rise in that share that calls for a new policy"),
    _share("waste_threshold", "rise in the share expired that does so"),
    Column("round_demand", "round means to whole units", kind="flag", default=True),
    Column(
        "method",
        "how a policy is set; whole_days is the cheapest",
        kind="text",
        options=METHODS,
        default="paper",
    ),
    Column(
        "current_daily_demand",
        "units a day that the policy in use was set for",
        default=None,
        unit="per day",
    ),
    Column(
        "policy_date",
        "failing that, when it was set; by default, just before the window",
        kind="date",
        default=None,
    ),
    _days("benchmark_days", "days up to that date whose mean it was set for", 90, 1),
    _days("window_days", "the latest days, which give the new demand", 56, 2),
)
_FIELDS = tuple(adaptive.Problem.__dataclass_fields__)


def _example() -> dict[str, pd.DataFrame]:
    first, days = datetime.date(2024, 1, 1), 182
    table = pd.DataFrame({"date": [first + datetime.timedelta(n) for n in range(days)]})
    drugs = {"steady": (60, 0), "rising": (98, 1.5), "falling": (43, -0.9)}
    for seed, (name, shift) in enumerate(drugs.items()):
        table[f"Made-up {name}"] = cases.stand_in(*shift, start=110, seed=seed)[:days]
    for name in _FIELDS[:5]:
        table.loc[0, name] = getattr(adaptive.base_case(), name)
    return {"issues": table}


def _issues(table: Table, window: int) -> tuple[pd.DataFrame, int]:
    """Give a row for every day and a column for each drug, and the window to use."""
    record, calendar = periods.demand_record(table, item="drug", weeks=False)
    if calendar.period == "day":
        return record, window
    rates = record.div(calendar.days, axis=0)
    if missed := int(rates.isna().to_numpy().sum()):
        table.note(f"{missed:,} missed reports are filled in from those around them.")
    rates = rates.interpolate(limit_direction="both").fillna(0.0)
    days = pd.date_range(calendar.starts[0], periods=calendar.days.sum()).date
    spans = np.cumsum(calendar.days[::-1])
    whole = int(next((span for span in spans if span >= window), window))
    table.note(
        f"Each total is spread evenly over its days, which hides how days vary. The "
        f"window is whole {calendar.period}s: {whole:,} days."
    )
    return rates.loc[rates.index.repeat(calendar.days)].set_axis(days), whole


def _past_mean(issues: pd.Series, end: datetime.date, days: int) -> float:
    stop = (end - issues.index[0]).days + 1
    if not days <= stop <= len(issues):
        raise ValueError(
            f"the {days:,} days up to {end} are not all in the table. Set "
            "current_daily_demand, another policy_date, or fewer benchmark_days."
        )
    return float(issues.iloc[stop - days : stop].mean())


def _row(problem: adaptive.Problem, current: float, recent: Floats) -> dict[str, Any]:
    check = adaptive.check_update(
        problem, current_daily_demand=current, recent_demand=recent
    )
    return {
        "update": check.update,
        "risk": check.risk if check.update else "none",
        "priority": check.priority,
        "current_daily_demand": float(rounded(problem, current)),
        "new_daily_demand": check.new_daily_demand,
        **(check.new_policy if check.update else check.current_policy)._asdict(),
    }


def _stale_at(
    problem: adaptive.Problem, issues: pd.Series, window: int, past: int
) -> int | None:
    """Give the least age, in years, of a policy that would need a reset today."""
    days = issues.to_numpy()
    for years in range(1, _YEARS_BACK + 1):
        stop = len(days) - 365 * years
        if past <= stop < len(days) - window:
            then = days[stop - past : stop].mean()
            if _row(problem, then, days[-window:])["update"]:
                return years
    return None


def _question(result: pd.DataFrame) -> str:
    """Ask when the policies were set, if the answer would change the verdict."""
    if "reset_if_years_old" not in result:
        return ""
    stale = result.dropna(subset="reset_if_years_old")
    drugs = list(stale.sort_values("reset_if_years_old", kind="stable")["drug"])
    return (
        "When was each policy set? With no policy_date or current_daily_demand, we "
        "took it to be just before the window, which hides a slow drift. An older "
        f"policy would need a reset for {len(drugs):,} of {len(result):,} drugs: "
        f"{listing(drugs, 5)}. The column reset_if_years_old gives the first age, in "
        "whole years, at which it would. "
    )


def _rows(
    table: Table, issues: pd.DataFrame, given: Mapping[str, Any], window: int, past: int
) -> list[dict[str, Any]]:
    before = issues.index[-window] - datetime.timedelta(1)
    rows, slow, ends = [], [], set()
    faults: dict[str, list[str]] = {}
    for drug in progress(issues.columns, label="solving"):
        current, recent = given["current_daily_demand"][drug], issues[drug][-window:]
        undated = current is None and given["policy_date"][drug] is None
        try:
            problem = adaptive.Problem(**{name: given[name][drug] for name in _FIELDS})
            if current is None:
                ends.add(end := given["policy_date"][drug] or before)
                current = _past_mean(issues[drug], end, past)
            row = {"drug": drug} | _row(problem, current, recent.to_numpy())
        except ValueError as error:
            faults.setdefault(str(error), []).append(drug)
            continue
        in_doubt = undated and not row["update"]
        if in_doubt and (age := _stale_at(problem, issues[drug], window, past)):
            row["reset_if_years_old"] = age
        rows.append(row)
        if problem.round_demand and 0 < max(current, recent.mean()) < _SLOW:
            slow.append(drug)
    if faults:
        raise TableError(*(f"{listing(d, 3)}: {why}" for why, d in faults.items()))
    if ends:
        table.note(
            "Where current_daily_demand is not given, it is the mean of the "
            f"{past:,} days up to {listing(sorted(ends), 3)}."
        )
    if idle := list(issues.columns[~issues[-window:].any()]):
        table.note(f"Nothing was issued in the window for {listing(idle, 5)}.")
    if slow:
        table.note(
            f"Whole units are coarse for {listing(slow, 5)}: try round_demand=no."
        )
    return rows


def _advice(result: pd.DataFrame, window: int, last: datetime.date) -> str:
    due = list(result["drug"][result["update"]])
    verdict = (
        f"reset {len(due):,} of {len(result):,} policies, most urgent first: "
        f"{listing(due, 5)}"
        if due
        else "no recent policy needs to change"
        if "reset_if_years_old" in result
        else "no policy needs to change"
    )
    return (
        f"On the {window:,} days to {last}, {verdict}. {_question(result)}"
        "Every review_period days, try to order up to order_up_to: these are for the "
        "new demand where update is true, and else for the current one. Issues hide "
        "unmet demand, so check that a fall is not a stock-out."
    )


def _brief(
    result: pd.DataFrame, given: Mapping[str, Any], recent: pd.DataFrame
) -> Brief:
    due = result[result["update"]]
    orders = {
        "Drug": due["drug"],
        "Risk": due["risk"],
        "Review period (days)": due["review_period"],
        "Order up to": np.ceil(due["order_up_to"]),
    }
    shares = []
    for row in result.itertuples():
        problem = adaptive.Problem(**{name: given[name][row.drug] for name in _FIELDS})
        old = adaptive.optimize(problem, daily_demand=row.current_daily_demand)
        now = {
            "daily_demand": row.new_daily_demand,
            "demand_sd": recent[row.drug].std(),
        }
        for days, level in ((row.review_period, row.order_up_to), old):
            found = adaptive.expected_fractions(
                problem, review_period=days, order_up_to=level, **now
            )
            shares.append([100 * found.shortage_fraction, 100 * found.waste_fraction])
    means = np.reshape(shares, (-1, 2, 2)).mean(axis=0)
    comparison = pd.DataFrame(
        means, columns=["Lost (%), mean over drugs", "Expired (%)"]
    )
    comparison.insert(0, "At the latest demand", ["This plan", "Change no policy"])
    words = (
        f"Demand has moved enough to call for a new policy for {len(due):,} of "
        f"{len(result):,} drugs, listed below with the most urgent first. "
        "Before cutting a level, check that the fall was no stock-out. "
        if len(due)
        else "The latest weeks call for no new policy. "
    )
    words += _question(result).rstrip() or "Leave every unlisted drug as it is."
    return Brief(pd.DataFrame(orders), comparison, words)


def _solve(request: Request) -> Recommendation:
    table = request.table(wide=("drug", "demand"), period="date")
    window, past = map(table.one, ("window_days", "benchmark_days"))
    names = (*_FIELDS, "current_daily_demand", "policy_date")
    given = {name: shapes.per_item(table, name, item="drug") for name in names}
    issues, window = _issues(table, window)
    if len(issues) < window:
        raise TableError(
            f"The dates span {len(issues):,} days, and window_days is {window:,}. "
            "Give more days, or set a shorter window."
        )
    result = pd.DataFrame(_rows(table, issues, given, window, past)).sort_values(
        "priority", ascending=False, kind="stable", ignore_index=True
    )

    def draw(figure: Figure) -> None:
        top = result.iloc[0]
        shown = issues[top["drug"]][-max(_DAYS_DRAWN, window) :]
        old, new = top["current_daily_demand"], top["new_daily_demand"]
        recent = np.arange(len(shown)) >= len(shown) - window
        lines = {
            "current policy": np.full(len(shown), old),
            "latest window": np.where(recent, new, np.nan),
        }
        verdict = "reset its policy" if top["update"] else "keep its policy"
        title = f"{top['drug']} has gone from {old:,g} to {new:,g} a day: {verdict}"
        ax = plots.history(shown, lines, title=title, ax=style.panels(figure=figure)[0])
        ax.set_xlabel(f"Day (1 is {shown.index[0]})")

    advice = _advice(result, window, issues.index[-1])
    return Recommendation(
        table=result,
        advice=advice,
        draw=draw,
        outcome=result["order_up_to"].sum(),
        brief=lambda: _brief(result, given, issues[-window:]),
    )


FORMAT = Format(
    title="Which drugs need a new policy",
    summary="Daily issues, with a row per date and a column per drug. A long table, "
    "with the columns date, drug and demand, also serves, and lets each drug have its "
    "own figures. `humops outages` estimates the two probabilities from a log.",
    columns=_COLUMNS,
    assumption="A change in the latest weeks is taken to last, and each policy is set "
    "as if demand were constant, so check a new level with `humops plan`.",
    outcome="Sum of the levels (units)",
    drivers=(
        "demand",
        "holding_cost",
        "order_cost",
        "disruption_probability",
        "recovery_probability",
    ),
    example=_example,
    solve=_solve,
)
