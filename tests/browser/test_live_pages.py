"""In the built pages, explorers move and exercises check answers, with no Python."""

import functools
import html
import http.server
import json
import re
import threading

import pytest

from humops_lite.teaching.exercise import exercises_for
from tests.browser.test_pages import BUILT
from tests.notebooks import TAUGHT, chapter_of, exercises_in, text

pytestmark = pytest.mark.browser


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def homes(lacking):
    if not BUILT.exists():
        lacking("The book is not built: see book/install.md.")
    handler = functools.partial(Quiet, directory=BUILT)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield {
            "file": BUILT.as_uri(),
            "server": f"http://127.0.0.1:{server.server_port}",
        }
        server.shutdown()


@pytest.fixture
def visit(browser, homes):
    """Give a function that opens a page. No error or outside request may follow."""
    contexts, faults = [], []

    def visit(name, home="file", width=1280, **options):
        size = {"width": width, "height": 900}
        contexts.append(browser.new_context(viewport=size, has_touch=True, **options))
        page = contexts[-1].new_page()
        page.on(
            "pageerror", lambda e: "live.js" in (e.stack or "") and faults.append(e)
        )
        outside = re.compile(r"^https?://(?!127\.0\.0\.1)")
        page.route(outside, lambda r: faults.append(r.request.url) or r.abort())
        page.goto(f"{homes[home]}/{name}.html")
        return page

    yield visit
    for context in contexts:
        context.close()
    assert faults == []


def shown(explorer):
    picture = explorer.locator("img")
    picture.evaluate("image => image.decode()")
    return picture.get_attribute("src"), picture.get_attribute("alt")


@pytest.mark.parametrize("home", ["file", "server"])
@pytest.mark.parametrize("width", [390, 1280])
def test_an_explorer_moves_by_key_and_by_touch(visit, expect, home, width):
    page = visit("notebooks/01_airlift", home, width)
    explorer = page.locator(".humops-explorer", has_text="Your money kept for air")
    slider, start = explorer.get_by_label("Air cost"), shown(explorer)
    slider.press("End")
    source, alt = moved = shown(explorer)
    assert source != start[0] and slider.get_attribute("aria-valuetext") in alt
    assert "than the best" not in alt
    explorer.get_by_label("Show the best").tap()
    assert "best" in shown(explorer)[1] and shown(explorer)[0] != moved[0]
    explorer.get_by_role("button", name="Reset").tap()
    expect(explorer.locator("img")).to_have_attribute("src", start[0])
    slider.tap(position={"x": slider.bounding_box()["width"] - 4, "y": 10})
    assert shown(explorer) == moved

    tall = explorer.locator("img").evaluate("i => i.naturalHeight > i.naturalWidth")
    assert tall == (width == 390), "a phone gets the panels one above the other"
    assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")


@pytest.mark.parametrize("model", TAUGHT)
def test_every_explorer_moves_and_every_exercise_checks_as_in_python(visit, model):
    path = chapter_of(model)
    page = visit(f"notebooks/{path.stem}")
    calls = r"^(?:explorers|primer)\.(?!play_)\w+\(|^display_widget\("
    explorers = page.locator("[data-explorer]").all()
    assert len(explorers) == len(re.findall(calls, text(path, "code"), flags=re.M))
    for explorer in explorers:
        before, slider = shown(explorer), explorer.get_by_role("slider").first
        slider.press("End" if slider.input_value() == "0" else "Home")
        assert shown(explorer)[1] != before[1]

    boxes, exercises = page.locator(".humops-exercise").all(), exercises_for(model)
    for box, name in zip(boxes, exercises_in(path), strict=True):
        own = getattr(exercises, name)
        right = own.solve(**own.figures)
        slips = [method(**own.figures) for method in own.mistakes.values()]
        for answer in (right, right * 100, right + 3 * own.tolerance + 1, *slips):
            given = float(f"{answer:.6g}")
            box.get_by_role("textbox").fill(f"{given:,}")
            box.get_by_role("textbox").press("Enter")
            expected = re.sub(r"^\S+ is too", "is too", own.check(given).message)
            assert box.get_by_role("status").text_content().endswith(expected)


def test_a_decimal_comma_is_read_and_words_are_not(visit):
    box = visit("notebooks/01_airlift").locator(".humops-exercise").first
    for typed, verdict in [("27,5", "Correct"), ("lots", "Give one"), ("", "Give one")]:
        box.get_by_role("textbox").fill(typed)
        box.get_by_role("button", name="Check").click()
        assert box.get_by_role("status").text_content().startswith(verdict)


def test_every_position_has_its_pictures(homes):
    found = [
        frame
        for page in BUILT.rglob("*.html")
        for data in re.findall('data-explorer="(.*?)"', page.read_text("utf-8"))
        for frame in json.loads(html.unescape(data))["frames"]
    ]
    assert len(found) > 100
    for frame in found:
        files = [BUILT / "_pictures" / frame[form] for form in ("wide", "narrow")]
        assert frame["alt"] and (not frame["wide"] or all(f.is_file() for f in files))


def test_pictures_load_on_demand_and_fixed_controls_are_named(visit):
    page = visit("book/index", "server")
    asked = "performance.getEntriesByType('resource').filter(r => /webp/.test(r.name))"
    assert page.evaluate(f"{asked}.length") == 10  # one explorer, and nine cards
    page.get_by_role("slider").first.focus()
    page.wait_for_function(f"{asked}.length > 10")
    assert "Held fixed here: Review period" in page.locator("article").inner_text()
    page.locator(".humops-cards a").last.click()
    page.wait_for_url("**/09_sharing.html")


def test_with_scripts_off_the_still_picture_and_the_answer_remain(visit):
    page = visit("notebooks/01_airlift", java_script_enabled=False)
    explorer = page.locator(".humops-explorer", has_text="Your money kept for air")
    assert explorer.locator("img:visible").count() == 1
    assert explorer.locator("input").count() == 0
    explorer.locator("summary").click()
    assert explorer.locator("img:visible").count() == 2
