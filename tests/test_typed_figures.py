"""The figures that are typed into the limits and API pages are the code's."""

import ast
import contextlib
import importlib
import inspect
import math
import re

import pytest

from humops_lite import MODELS
from humops_lite.simopt import experiments
from tests.notebooks import ROOT, chapter_of

PACKAGE = ROOT / "humops_lite"
LIMITS = (ROOT / "book" / "limits.md").read_text("utf-8")
SECTIONS = dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", LIMITS, re.M | re.DOTALL))
SCALES = {"million": 1e6, "billion": 1e9, "MB": 1e6, "GB": 1e9, "": 1}
POWERS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
BOUNDS = {"limit", "at_most", "at_least", "most"}


def figures(text):
    text = re.sub("10([⁰¹²³⁴-⁹⁻]+)", lambda m: f"1e{m[1].translate(POWERS)}", text)
    found = re.findall(
        r"(\d[\d,]*(?:\.\d+)?(?:e-?\d+)?) ?(million|billion|MB|GB|)", text
    )
    return [float(number.replace(",", "")) * SCALES[word] for number, word in found]


def constants(*parts):
    """Give the numbers that some packages name at the top level, or use as bounds."""
    found = set()
    for path in (p for part in parts for p in (PACKAGE / part).rglob("*.py")):
        if "paper" in path.parts or path.stem in ("exercises", "steps", "explorers"):
            continue
        name = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        names = vars(importlib.import_module(name.removesuffix(".__init__")))
        values = list(names.values())
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.keyword) and node.arg in BOUNDS:
                with contextlib.suppress(NameError):  # it is not a constant
                    values.append(eval(ast.unparse(node.value), dict(names)))
        found |= {value for value in values if isinstance(value, int | float)}
    return found


@pytest.mark.parametrize("section", SECTIONS)
def test_each_limit_is_a_bound_in_the_code(section):
    own = [section] if section in MODELS else ["tables", "own_data", "history"]
    known = constants("core", *own)
    for size, limit in re.findall(r"^\| (.*) \| (.*\d.*) \|$", SECTIONS[section], re.M):
        assert [x for x in figures(limit) if x not in known] == [], size


def test_the_stock_that_the_limit_on_states_allows():
    (most,) = figures(re.search(r"\| states \| (.*) \|", SECTIONS["clusters"])[1])
    allowed = figures(re.search("That limit on states.*?five", LIMITS, re.DOTALL)[0])
    for clinics, units in zip(range(2, 6), allowed, strict=True):
        states = [math.comb(int(units) + more + clinics, clinics) for more in (0, 1)]
        assert states[0] <= most < states[1]


def api_page(model):
    return (ROOT / "book" / "api" / f"{chapter_of(model).stem}.md").read_text("utf-8")


def test_the_sizes_at_which_airlift_changes_method():
    typed = figures(" ".join(re.findall(r"^\|.*", api_page("airlift"), re.M)))
    assert len(typed) == 4 and set(typed) <= constants("airlift")


@pytest.mark.chapters
def test_how_often_simopts_searches_miss():
    for method, runs in experiments.misses(range(200)).groupby("method"):
        excess = runs["excess"]
        cells = [runs["evaluations"].mean(), (excess > 0).sum(), (excess > 0.01).sum()]
        row = " | ".join(f"{cell:.0f}" for cell in cells)
        line = f'| `"{method}"` | {row} | {100 * excess.max():.2g}% |'
        assert line in api_page("simopt")


@pytest.mark.parametrize("model", MODELS)
def test_what_each_entry_point_needs(model):
    cells = []
    for name in ("optimize", "evaluate", "simulate"):
        function = getattr(importlib.import_module(f"humops_lite.{model}"), name, None)
        _, *rest = inspect.signature(function).parameters.values() if function else [0]
        needed = ", ".join(f"`{p.name}`" for p in rest if p.default is p.empty)
        cells.append((needed or "nothing") if function else "-")
    page = (ROOT / "book" / "api.md").read_text("utf-8")
    assert f"| `{model}` | {' | '.join(cells)} |" in page
