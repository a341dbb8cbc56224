"""Consoles, names and locked files as other systems have them, imitated here."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from humops_lite import write_template
from humops_lite.cli import main, text
from humops_lite.own_data import solving

NAMES = ["Ἀθηνᾶ", "Łódź", "አበበ"]


def test_any_name_survives_a_western_console(tmp_path):
    rows = "".join(f"{name},45,0.02,90\n" for name in NAMES)
    table = f"drug,daily demand,holding cost,shelf life days\n{rows}"
    (tmp_path / "ዝርዝር.csv").write_text(table, encoding="utf-8")
    (tmp_path / "class.csv").write_text("\n".join(NAMES), encoding="utf-8")
    fields = ["order_cost=9", "max_shortage_fraction=0.1"]
    fields += ["disruption_probability=0.01", "recovery_probability=0.1"]
    for words in (
        ["solve", "perishable", "ዝርዝር.csv", *(f"--set={field}" for field in fields)],
        ["key", "class.csv", "--chapter", "0"],
    ):
        output = subprocess.check_output(
            [sys.executable, "-m", "humops_lite", *words],
            cwd=tmp_path,
            env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        )
        assert all(name in output.decode() for name in NAMES)


@pytest.mark.parametrize(
    ("locked", "cure"), [("result.xlsx", "open in Excel"), (".part", "another name")]
)
def test_a_locked_file_or_folder_is_named_before_the_work(
    locked, cure, tmp_path, monkeypatch
):
    def refusing(usual):
        def method(path, *arguments, **options):
            if path.name.endswith(locked):
                raise PermissionError(13, "Permission denied", str(path))
            return usual(path, *arguments, **options)

        return method

    monkeypatch.chdir(tmp_path)
    write_template("airlift", "demand.csv")
    Path("result.xlsx").write_text("mine")
    for name in ("open", "touch"):
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))
    monkeypatch.setattr(solving, "save", lambda *_, **__: pytest.fail("too late"))
    words = ["solve", "airlift", "demand.csv", "-o", "result.xlsx", "--force"]
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    assert result.exit_code == 1 and cure in result.stderr
    assert "result.xlsx" in result.stderr and ".part" not in result.stderr


@pytest.mark.skipif(os.name == "nt", reason="It needs a POSIX shell.")
def test_the_command_that_template_suggests_can_be_pasted(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.defpath)
    result = CliRunner().invoke(main, ["template", "airlift", "Zoë's (new) demand.csv"])
    line = result.output.splitlines()[-1].partition("run: ")[2]
    assert "surface" in subprocess.check_output(line, shell=True, text=True)


def test_on_windows_a_command_is_quoted_for_powershell(monkeypatch):
    monkeypatch.setattr(text, "on_windows", lambda: True)
    monkeypatch.setattr("shutil.which", lambda *_, **__: None)
    monkeypatch.setattr(sys, "executable", r"C:\My Files\python.exe")
    assert text.command("solve", r"data\a.csv", "R&D (2).csv") == (
        r'& "C:\My Files\python.exe" -m humops_lite solve data\a.csv "R&D (2).csv"'
    )


def test_help_loads_nothing_slow():
    script = "import sys, humops_lite.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "scipy", "pandas", "pulp", "jupyterlab"} & set(loaded)
