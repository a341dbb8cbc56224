import pytest


@pytest.fixture
def saved(tmp_path):
    """Give a function that saves some lines as a file."""

    def saved(*lines, name="data.csv"):
        (tmp_path / name).write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / name

    return saved
