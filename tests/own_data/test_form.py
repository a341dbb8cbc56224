"""The upload form shows each model's example, and shows a user's names as typed."""

import pandas as pd
import pytest

from humops_lite import MODELS
from humops_lite.own_data import solving
from humops_lite.own_data.form import _report

NAME = r"<b>R&D $\oops{ $5 አበበ"


@pytest.mark.parametrize("model", MODELS)
def test_an_awkward_name_stays_text_in_the_figure_and_the_page(model, tmp_path):
    solving.write_template(model, path := tmp_path / "example.xlsx")
    sheets = pd.read_excel(path, sheet_name=None, engine="openpyxl")
    first = next(iter(sheets.values()))
    named = {"label", "name", "route", "drug", "clinic"}.intersection(first)
    if named:
        (column,) = named
        first[column] = NAME + first[column]
    else:  # the names head the columns
        first.columns = [NAME + c if c[0].isupper() else c for c in first]
    with pd.ExcelWriter(path) as book:
        for title, sheet in sheets.items():
            sheet.to_excel(book, sheet_name=title, index=False)

    page = _report(solving.recommend(model, path, {}))  # bad mathematics would raise
    assert "&lt;b&gt;R&amp;D" in page
    assert "<b>R&" not in page
