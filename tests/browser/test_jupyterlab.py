"""Every chapter runs in a real JupyterLab, and a slider in it redraws its figure."""

import pytest

from tests.browser.driver import WITH_SLIDERS, assert_ran_cleanly, live_sliders, nudge

pytestmark = pytest.mark.browser


def test_the_readme_command_opens_chapter_1(lab):
    lab.page.goto(lab.url(""))
    heading = lab.page.locator(".jp-Notebook h1").first
    assert heading.inner_text().startswith("1. Surface or air?")


@pytest.mark.parametrize("name", WITH_SLIDERS)
def test_chapter_runs_and_a_slider_changes_its_figure(name, lab, expect):
    assert_ran_cleanly(cells := lab.run(name))
    cell = next(filter(live_sliders, lab.widgets(cells)))
    picture = cell.locator(".widget-html img")
    before = picture.get_attribute("src")
    nudge(live_sliders(cell)[0])
    expect(picture).not_to_have_attribute("src", before)
    cell.get_by_role("button", name="Reset").click()
    expect(picture).to_have_attribute("src", before)


def test_a_saved_and_reopened_notebook_says_what_to_do(lab, expect):
    name = "11_run_the_pharmacy.ipynb"
    hint = next(lab.widgets(lab.run(name))).get_by_text("No controls above?")
    expect(hint).to_be_attached()
    expect(hint).to_be_hidden()
    lab.page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    lab.stop_kernels()
    lab.open(name)
    expect(hint).to_be_visible()
