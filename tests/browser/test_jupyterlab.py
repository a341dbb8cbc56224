"""Every chapter runs in a real JupyterLab, and its explorers answer their sliders."""

from pathlib import Path

import pytest

pytestmark = pytest.mark.browser
NOTEBOOKS = sorted(p.name for p in Path(__file__).parents[2].glob("notebooks/*.ipynb"))
WIDGET = "application/vnd.jupyter.widget-view+json"


def test_the_readme_command_opens_chapter_1(page, lab_url):
    page.goto(lab_url(""))
    heading = page.locator(".jp-Notebook h1").first
    assert heading.inner_text().startswith("1. Surface or air?")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_chapter_runs_and_a_slider_changes_its_figure(name, run_chapter, show_cell):
    from playwright.sync_api import expect

    cells = run_chapter(name)
    outputs = [(i, out) for i, c in enumerate(cells) for out in c.get("outputs", [])]
    assert [out for _, out in outputs if out["output_type"] == "error"] == []
    assert all(c["execution_count"] for c in cells if c["cell_type"] == "code")

    moved = 0
    for index in (i for i, out in outputs if WIDGET in out.get("data", {})):
        cell = show_cell(index)
        picture = cell.locator(".widget-html img")
        before = picture.get_attribute("src")
        handle = cell.locator(".noUi-handle").first
        if not handle.count() or cell.locator("button.mod-primary").count():
            continue  # it has no slider, or is slow and waits for its button
        at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute(
            "aria-valuemax"
        )
        handle.press("ArrowLeft" if at_top else "ArrowRight")
        expect(picture).not_to_have_attribute("src", before, timeout=60_000)
        cell.get_by_role("button", name="Reset").click()
        expect(picture).to_have_attribute("src", before, timeout=60_000)
        moved += 1
    assert moved
