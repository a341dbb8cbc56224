"""A record of demand in; a level for each item, and its backtest, out."""

import datetime

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from humops_lite.core.checks import Floats
from humops_lite.history import planning, plots, reading
from humops_lite.history.item import Item, constant_demand_policy
from humops_lite.history.planning import Plan
from humops_lite.history.reading import Records
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.teaching import style

_AS_WELL = (
    0.95  # the rule does as well, unless the plan holds under this share of its stock
)


def _example() -> dict[str, pd.DataFrame]:
    """Three years of monthly reports on three made-up items."""
    rng, months = np.random.default_rng(0), np.arange(36)
    means = {
        "Made-up steady": np.full(36, 300),
        "Made-up seasonal": 200 + 150 * np.cos(months * np.pi / 6),
        "Made-up rare": 12 * (rng.random(36) < 0.4),
    }
    dates = [datetime.date(2022 + m // 12, m % 12 + 1, 1) for m in months]
    tables = (
        pd.DataFrame(
            {
                "date": dates,
                "item": name,
                "demand": rng.poisson(mean * rng.gamma(9, 1 / 9, 36)),
            }
        )
        for name, mean in means.items()
    )
    return {"demand": pd.concat(tables).assign(max_shortage_fraction=0.05)}


def _remark(item: Item, days_tested: float, records: Records) -> str:
    """Say why a level should be read with care, if it should."""
    year = round(365 / item.period_days)
    reported = np.flatnonzero(~np.isnan(item.demand))
    if not np.nansum(item.demand):
        return "no demand on record"
    if (len(item.demand) - 1 - reported[-1]) * item.period_days > 90:
        return f"no report since {records.calendar.starts[reported[-1]]}"
    if not np.nansum(item.demand[-year:]):
        return "no demand for a year"
    if not constant_demand_policy(item.terms).feasible:
        return "the shelf life puts the promise out of reach"
    return "too new for a fair backtest" if days_tested < 180 else ""


def _share(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole > 0, whole, np.nan)


def _result(records: Records, plan: Plan, policies: dict[str, str]) -> pd.DataFrame:
    table = records.names.assign(
        review_period=[item.terms.review_days for item in records.items],
        order_up_to=plan.level[:, -1].astype(int),
    )
    if records.stock is not None:
        held = pd.DataFrame(records.stock)
        table["stock"] = held.ffill(axis=1).iloc[:, -1]
        table["order_now"] = np.ceil(table["order_up_to"] - table["stock"]).clip(
            lower=0
        )
    table["backtest_demand"] = plan.demand
    for policy in policies:
        prefix = "" if policy == "plan" else f"{policy}_"
        shortage, waste, stock = plan.outcomes[policy]
        table[f"{prefix}shortage_fraction"] = _share(shortage, plan.demand)
        table[f"{prefix}waste_fraction"] = _share(waste, plan.demand)
        table[f"{prefix}mean_stock"] = np.where(plan.days > 0, stock, np.nan)
    if records.stock is not None:
        table["actual_mean_stock"] = held.iloc[:, records.start :].mean(axis=1)
    table["safety_factor"] = plan.safety_factor[:, -1]
    remarks = map(_remark, records.items, plan.days, [records] * len(table))
    return table.assign(remark=list(remarks))


def _comparison(records: Records, plan: Plan, policies: dict[str, str]) -> pd.DataFrame:
    rows = []
    for policy, words in policies.items():
        shortage, waste, stock = plan.outcomes[policy].sum(axis=1)
        lost, expired = (
            100 * np.array([shortage, waste]) / (plan.demand.sum() or np.nan)
        )
        rows.append((words, lost, expired, stock))
    if records.stock is not None:
        held = pd.DataFrame(records.stock[:, records.start :]).mean(axis=1).sum()
        rows.append(("Really held, at the ends of periods", np.nan, np.nan, held))
    names = ["Policy", "Demand lost (%)", "Expired (% of demand)", "Mean stock (units)"]
    return pd.DataFrame(rows, columns=names)


def _advice(records: Records, plan: Plan, result: pd.DataFrame, months: float) -> str:
    reviews = set(result["review_period"])
    every = f"{min(reviews)} days" if len(reviews) == 1 else "review period"
    every = {"1 days": "day"}.get(every, every)
    advice = f"Every {every}, bring the stock on hand and on order up to its level."
    if not (demand := plan.demand.sum()):
        return f"{advice} There was no demand to test that on."
    lost, _, stock = plan.outcomes["plan"].sum(axis=1)
    rule_lost, _, rule_stock = plan.outcomes["rule"].sum(axis=1)
    promises = np.array([item.terms.max_shortage_fraction for item in records.items])
    losses = result["shortage_fraction"]
    advice += (
        f" Tried from {records.calendar.starts[records.start]} on, with each level set "
        f"from earlier records only, the plan lost {lost / demand:.1%} of all demand, "
        f"where {promises @ plan.demand / demand:.1%} was promised, and held "
        f"{stock:,.0f} "
        f"units on average. The median item lost {losses.median():.1%}, and "
        f"{(losses > 2 * promises).sum():,} of {losses.count():,} lost over twice the "
        f"promise. Topping up to {months:g} months of stock lost "
        f"{rule_lost / demand:.1%}, "
        f"on {rule_stock:,.0f} units."
    )
    if (match := planning.rule_for(lost, plan)) is None:
        most = planning.RULE_MONTHS[-1]
        return f"{advice} Even with {most} months that rule loses more than the plan."
    if stock < _AS_WELL * match.stock:
        return (
            f"{advice} To lose as little as the plan, that rule needs about "
            f"{match.stock:,.0f} units: the plan holds "
            f"{1 - stock / match.stock:.0%} less."
        )
    return (
        f"{advice} The simple rule does as well here: with hindsight, about "
        f"{match.months:.2g} months of stock lose as little, on "
        f"{match.stock:,.0f} units."
    )


def _orders(result: pd.DataFrame) -> pd.DataFrame:
    titles = {
        "site": "Site",
        "item": "Item",
        "review_period": "Review period (days)",
        "order_up_to": "Order up to",
        "stock": "Last stock",
        "order_now": "Order now",
        "shortage_fraction": "Lost in the backtest (%)",
        "remark": "Remark",
    }
    shown = result.filter(list(titles)).assign(
        shortage_fraction=(100 * result["shortage_fraction"]).round(1)
    )
    return shown.rename(columns=titles)


def _solve(request: Request) -> Recommendation:
    table = request.table(wide=("item", "demand"), period="date")
    months, seed = table.one("months_of_stock"), table.one("seed")
    records = reading.read(table)
    plan = planning.plan(
        records.items,
        start=records.start,
        rule_months=months,
        seed=seed,
        executor=request.executor,
    )
    policies = {"plan": "This plan", "rule": f"{months:g} months of stock"}
    if records.calendar.period == "day":
        policies["formula"] = "Constant-demand formula"
    if records.stock is not None:
        table.note(
            "order_now is the level less the last stock. Take off what is on its way."
        )
    result = _result(records, plan, policies)

    def draw(figure: Figure) -> None:
        left, right = style.panels(2, figure=figure)
        plots.trade_off(plan, policies, ax=left)
        largest = int(np.argmax([np.nansum(item.demand) for item in records.items]))
        name = " ".join(records.names.iloc[largest])
        plots.level(
            records.items[largest],
            plan.level[largest],
            records.calendar,
            name,
            ax=right,
        )

    return Recommendation(
        table=result,
        advice=_advice(records, plan, result, months),
        draw=draw,
        outcome=float(plan.level[:, -1].sum()),
        brief=lambda: Brief(_orders(result), _comparison(records, plan, policies)),
    )


FORMAT = Format(
    title="Stock levels from your record of demand",
    summary="Demand by day, week or month, with the columns date, item and demand, and "
    "perhaps site and stock. A wide table, with a column for each item, also serves.",
    assumption="The coming months are taken to be like the last two years, so a new "
    "outbreak, campaign or supplier can break the promise: plan again at each review.",
    outcome="Sum of the levels (units)",
    drivers=(
        *("max_shortage_fraction", "lead_time_days"),
        *("disruption_probability", "recovery_probability"),
    ),
    columns=reading.COLUMNS,
    example=_example,
    solve=_solve,
)
