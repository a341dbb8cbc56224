"""Every chapter runs in a real JupyterLab, and a slider in it redraws its figure."""

import pytest

from tests.browser.driver import WITH_SLIDERS, assert_ran_cleanly, live_sliders, nudge
from tests.notebooks import chapter_of, worked

pytestmark = pytest.mark.browser


def test_the_readme_command_opens_chapter_1(lab):
    lab.page.goto(lab.url(""))
    heading = lab.page.locator(".jp-Notebook h1").first
    assert heading.inner_text().startswith("1. Surface or air?")


@pytest.mark.parametrize("name", WITH_SLIDERS)
def test_chapter_runs_and_a_slider_changes_its_figure(name, lab, expect):
    assert_ran_cleanly(cells := lab.run(name))
    kinds = set()
    for cell in filter(live_sliders, lab.widgets(cells)):
        reset = cell.get_by_role("button", name="Reset")
        if (kind := "explorer" if reset.count() else "own widget") in kinds:
            continue
        kinds.add(kind)
        picture = cell.locator(".humops-live img")
        before = picture.get_attribute("src")
        handle = live_sliders(cell)[0]  # a small step may leave a policy as it was
        nudge(handle) if kind == "explorer" else handle.press("End")
        expect(picture).not_to_have_attribute("src", before)
        if kind == "explorer":
            reset.click()
            expect(picture).to_have_attribute("src", before)
    assert len(kinds) == 2


def test_a_reader_does_a_step_and_moves_a_slider_on_their_own_code(lab, expect):
    path = chapter_of("start_here")
    solved = worked(path, "solved").cells
    tags = [cell.metadata.get("tags", [""])[0] for cell in solved]
    step, widget = tags.index("build"), tags.index("own-widget")
    lab.open(path.name)

    lab.type(step, "def average_cost(demands order):")
    lab.run_all()
    expect(lab.cell(step)).to_contain_text("SyntaxError")
    expect(lab.cell(widget)).to_contain_text("Our code ran")

    counting = "    calls.append(1)\n    return np.mean("
    lab.type(
        step,
        "calls = []\n" + solved[step].source.replace("    return np.mean(", counting),
    )
    code = solved[widget].source.replace(
        "    ax = ", "    print(len(calls))\n    ax = "
    )
    lab.type(widget, code)
    assert_ran_cleanly(lab.run_all())
    expect(lab.cell(step).locator(".jp-OutputArea")).to_contain_text("Correct")
    cell = lab.cell(widget)
    expect(cell).to_contain_text("Your code ran: average_cost")
    calls = cell.locator(".widget-output pre")
    before = calls.inner_text()
    nudge(live_sliders(cell)[0])
    expect(calls).not_to_have_text(before)
    lab.page.evaluate("jupyterapp.shell.currentWidget.context.revert()")


def test_a_saved_and_reopened_notebook_says_what_to_do(lab, expect):
    name = "11_run_the_pharmacy.ipynb"
    hint = next(lab.widgets(lab.run(name))).get_by_text("No controls above?")
    expect(hint).to_be_attached()
    expect(hint).to_be_hidden()
    lab.page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    lab.stop_kernels()
    lab.open(name)
    expect(hint).to_be_visible()
