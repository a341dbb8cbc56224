import openpyxl
import pytest

from humops_lite.tables import writing

NAMES = ["=1+1", "+A", "-B", "@C"]


def test_names_that_look_like_formulas_stay_text(tmp_path):
    writing.write_csv(tmp_path / "a.csv", [[*NAMES, -2]], overwrite=False)
    assert (tmp_path / "a.csv").read_text().strip() == "'=1+1,'+A,'-B,'@C,-2"
    writing.write_workbook(tmp_path / "a.xlsx", {"a": [NAMES]}, overwrite=False)
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active[1]
    assert [(c.value, c.data_type) for c in cells] == [(name, "s") for name in NAMES]


def test_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def fail(self, path):
        path.write_text("half")
        raise OSError("disk full")

    (path := tmp_path / "a.xlsx").write_text("mine")
    monkeypatch.setattr(openpyxl.Workbook, "save", fail)
    with pytest.raises(OSError, match="disk full"):
        writing.write_workbook(path, {"a": [[1]]}, overwrite=True)
    assert path.read_text() == "mine" and list(tmp_path.iterdir()) == [path]


def test_input_is_safe_under_any_name(tmp_path):
    (source := tmp_path / "in.csv").write_text("mine")
    (link := tmp_path / "link.csv").symlink_to(source)
    for given in (source, tmp_path):
        with pytest.raises(FileExistsError, match="is the input"):
            writing.check_target(link, overwrite=True, source=given)
