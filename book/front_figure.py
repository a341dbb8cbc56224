"""Redraw the front page's figure, from chapter 6: ``python book/front_figure.py``."""

from pathlib import Path

from humops_lite import perishable
from humops_lite.perishable import plots

problem = perishable.base_case()
best, paper = (perishable.optimize(problem, method=m) for m in ("exact", "paper"))
saving = 1 - best.cost_per_day / paper.cost_per_day
title = f"Fentanyl: the best policy meets the same target for {saving:.0%} less"
marks = {"best": best, "published": paper}
ax = plots.cost_curve(problem, marks, title=title, money="USD")
ax.figure.set_figheight(3.2)
ax.figure.savefig(Path(__file__).parent / "_static" / "cost_curve.png")
