"""The upload form and the game, worked to their ends in a real JupyterLab."""

import pandas as pd
import pytest

from humops_lite import game, solve_table
from tests.browser.driver import assert_ran_cleanly

pytestmark = pytest.mark.browser


def test_a_file_is_uploaded_mended_solved_and_saved(lab, expect, tmp_path):
    source, saved = tmp_path / "routes.csv", tmp_path / "result.csv"
    source.write_text(
        "Route;Disruption probability;Recovery probability;Truck cost;"
        "Emergency unit cost;Holding cost;Capacity\n"
        "<b>R&D</b> $5 $6;25%;0,5;1000;950;154;12\n"
    )
    assert_ran_cleanly(cells := lab.run("10_your_own_data.ipynb"))
    form = next(lab.widgets(cells))
    form.get_by_label("Model").select_option("lastmile")
    with lab.page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload").click()
    chooser.value.set_files(source)
    expect(form.get_by_role("alert")).to_contain_text("discount_factor")

    form.get_by_label("Settings").fill("discount_factor=0.95")
    form.get_by_role("button", name="Solve").click()
    expect(form.get_by_role("cell", name="<b>R&D</b> $5 $6")).to_be_visible()
    expect(form.locator(".widget-html img")).to_be_visible()

    form.get_by_label("Save as").fill(str(saved))
    form.get_by_role("button", name="Save").click()
    expect(form).to_contain_text("Saved")
    direct = solve_table("lastmile", source, discount_factor=0.95)
    pd.testing.assert_frame_equal(pd.read_csv(saved), direct)
    form.get_by_role("button", name="Save").click()
    expect(form.get_by_role("alert")).to_contain_text("exists")


def test_menus_name_a_column_and_choose_rows(lab, expect, tmp_path):
    (source := tmp_path / "needs.csv").write_text(
        "year,region,food,Zahl\n1,Hills,rice,40\n2,Hills,rice,60\n1,Hills,oil,7\n"
    )
    form = next(lab.widgets(lab.run("10_your_own_data.ipynb")))
    form.get_by_label("Model").select_option("airlift")
    form.get_by_label("Settings").fill("budget=30\nsurface_cost=1\nair_cost=2")
    with lab.page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload").click()
    chooser.value.set_files(source)
    expect(form.get_by_role("alert")).to_contain_text("year, region, food, Zahl")

    form.get_by_text("Name the columns").click()
    form.get_by_label("demand", exact=True).select_option("Zahl")
    form.get_by_label("Only rows where").first.select_option("food")
    form.get_by_label("is", exact=True).first.select_option("rice")
    form.get_by_role("button", name="Solve").click()
    expect(form).to_contain_text("Kept the 2 of 3 rows where food is rice")
    expect(form.get_by_role("cell", name="50", exact=True)).to_be_visible()


def test_the_game_is_played_to_its_debrief(lab, expect):
    assert_ran_cleanly(cells := lab.run("11_run_the_pharmacy.ipynb"))
    board, twin = next(lab.widgets(cells)), game.Game(seed=6)
    box = board.get_by_label("Vials")
    order = board.get_by_role("button", name="Order", exact=True)
    box.fill("lots")
    order.click()
    expect(board.get_by_role("alert")).to_contain_text("whole number")

    for week in range(1, twin.weeks + 1):
        expect(board).to_contain_text(f"Week {week} of")
        vials = 320 - twin.stock if twin.stock < 220 else 0
        twin.order(vials)
        if vials:
            box.fill(str(vials))
            order.click() if week % 2 else box.press("Enter")
        else:
            board.get_by_role("button", name="Order nothing").click()

    shortage, waste, cost = twin.score
    own = board.locator("tbody tr").first.locator("td")
    expect(own).to_have_text(
        ["you", f"{shortage:.1f}", f"{waste:.1f}", f"{cost:,.0f}", ""]
    )
    expect(board.locator(".widget-html img")).to_have_count(2)
    expect(order).to_be_hidden()

    code = board.locator(".widget-html code").inner_text()
    (index,) = (n for n, c in enumerate(cells) if "game.room(" in c["source"])
    lab.type(index, cells[index]["source"].replace('"""\n', f'"""\nOwls: {code}\n', 1))
    lab.page.keyboard.press("Control+Enter")
    row = lab.cell(index).locator("tbody tr").first
    expect(row).to_contain_text(f"{shortage:.1f}%, USD {cost:,.0f}")
    lab.page.evaluate("jupyterapp.shell.currentWidget.context.revert()")
