"""The built book reads right from a disk with no network, on a phone."""

import re
from pathlib import Path

import pytest

pytestmark = pytest.mark.browser
ROOT = Path(__file__).parents[2]
BUILT = ROOT / "book" / "_build" / "html"
SOURCES = [
    path.relative_to(ROOT)
    for pattern in ("notebooks/*.ipynb", "book/*.md", "book/*/*.md")
    for path in sorted(ROOT.glob(pattern))
]


@pytest.fixture
def visit(page, lacking):
    """Give a function that opens a page at phone width, and lists outside requests."""
    if not BUILT.exists():
        lacking("The book is not built: see book/install.md.")
    outside = []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    def visit(name):
        page.route(re.compile("^https?:"), refuse)
        page.set_viewport_size({"width": 390, "height": 800})
        page.goto((BUILT / name).with_suffix(".html").as_uri())
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        return outside

    return visit


@pytest.mark.parametrize("source", SOURCES, ids=str)
def test_page_is_whole(source, page, visit):
    assert visit(source) == []
    article = page.locator("article")
    assert article.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert article.locator(".stderr, .traceback").count() == 0
    raw = re.findall(
        r"VBox\(|model_id|<Figure size|<Axes|```|:math:", article.inner_text()
    )
    assert raw == []
    assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
    for picture in article.locator("img").all():
        assert picture.evaluate("image => image.naturalWidth") > 0
        assert " " in picture.get_attribute("alt"), "a figure has no alt text"
    if source.suffix == ".ipynb" and "glossary" not in source.name:
        assert article.locator(".humops-explorer img").count() > 0


def test_contents_button_works_on_a_phone(page, visit):
    visit("book/index")
    page.locator(".primary-toggle:visible").first.click()
    page.locator(".bd-sidebar-primary").get_by_text("1. Surface or air?").click()
    page.wait_for_url("**/01_airlift.html")
    assert page.locator("article h1").inner_text().startswith("1. Surface or air?")


def test_search_finds_a_chapter(page, visit):
    visit("search")
    page.goto(page.url + "?q=convolution")
    result = page.locator("#search-results a[href*='notebooks/01_airlift']").first
    assert "Surface or air" in result.inner_text()
