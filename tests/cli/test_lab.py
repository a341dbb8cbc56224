"""What `humops lab` copies and starts. The browser tests run it for real."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from importlib import metadata

import nbformat
import pytest
from click.testing import CliRunner

from humops_lite.cli import chapters, main

AIRLIFT = "01_airlift.ipynb"


@pytest.fixture
def lab(tmp_path, monkeypatch):
    """Run the command in an empty folder. The result has what it would have started."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("humops_lite.cli.text.on_windows", lambda: False)

    def lab(*words):
        started = []
        monkeypatch.setattr(os, "execve", lambda _, *given: started.extend(given))
        result = CliRunner().invoke(main, ["lab", *words], catch_exceptions=False)
        result.command, result.env = started or ([], {})
        return result

    return lab


@pytest.fixture
def upgrade(tmp_path, monkeypatch):
    """Give a function that installs a new edition of chapter 1."""

    def upgrade():
        new = tmp_path / "package" / AIRLIFT
        new.parent.mkdir(exist_ok=True)
        add_cell(chapters.find()[1], "a correction", to=new)
        found = chapters.find() | {1: new}
        monkeypatch.setattr(chapters, "find", lambda: found)

    return upgrade


def add_cell(path, words, *, to=None):
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell(words))
    nbformat.write(notebook, to or path)


def opens(result):
    return re.search(r"root_dir=(.*)", "\n".join(result.command))[1]


def test_copies_the_chapters_and_opens_the_first(lab, tmp_path):
    result = lab()
    nbformat.validate(nbformat.read(tmp_path / "humops-chapters" / AIRLIFT, 4))
    assert f"Chapters in {tmp_path / 'humops-chapters'}" in result.output
    assert "--LabApp.default_url=/lab/tree/00_start_here.ipynb" in result.command


def test_keeps_edits_and_restores_a_deleted_chapter(lab, tmp_path):
    lab("class")
    edited, deleted = sorted((tmp_path / "class").iterdir())[:2]
    edited.write_text("my work")
    deleted.unlink()
    assert "1 copied" in lab("class").output
    assert edited.read_text() == "my work" and deleted.exists()


@pytest.mark.parametrize("start", ["term 1", "term 1/data", "Downloads"])
def test_a_student_gets_back_to_their_chapters_from_any_folder(
    start, lab, tmp_path, monkeypatch
):
    lab("term 1")
    (tmp_path / start).mkdir(exist_ok=True)
    if start == "Downloads":
        shutil.copy(chapters.find()[1], tmp_path / start)
    monkeypatch.chdir(tmp_path / start)
    assert opens(lab()) == str(tmp_path / "term 1")
    assert not list(tmp_path.rglob("humops-chapters"))


def test_the_originals_in_a_clone_are_not_taken_for_a_students(lab, monkeypatch):
    own = opens(lab())
    monkeypatch.chdir(chapters.find()[1].parent)
    assert opens(lab()) == own


def test_a_folder_that_has_moved_is_named(lab, tmp_path):
    lab("stick")
    (tmp_path / "stick").rename(tmp_path / "moved")
    assert f"no longer in {tmp_path / 'stick'}" in lab().stderr
    assert (
        f"also have chapters in {tmp_path / 'humops-chapters'}" in lab("moved").output
    )


def test_after_an_upgrade_old_chapters_are_named_and_renewed_on_request(
    lab, upgrade, tmp_path
):
    lab("class")
    add_cell(mine := tmp_path / "class" / AIRLIFT, "my notes")
    assert "new edition" not in lab().output  # an edit is no reason
    for edition in (1, 2):  # twice in a day, so that the first name is taken
        upgrade()
        before = mine.read_bytes()
        assert f"new edition of {AIRLIFT}.\n" in lab().output
        assert mine.read_bytes() == before
        kept = re.search(r"is now (\S+)\.", lab("--update").output)[1]
        assert mine.with_name(kept).read_bytes() == before
        assert mine.read_text("utf-8").count("a correction") == edition
        assert "new edition" not in lab().output


def test_a_copy_from_the_first_release_has_no_edition_and_counts_as_old(lab, tmp_path):
    (tmp_path / "class").mkdir()
    add_cell(chapters.find()[1], "as it was", to=tmp_path / "class" / AIRLIFT)
    assert f"new edition of {AIRLIFT}." in lab("class").output


def test_a_handout_never_gets_its_solutions_back(lab, upgrade, tmp_path):
    CliRunner().invoke(main, ["handout", "week"])
    (tmp_path / "week" / "02_interventions.ipynb").unlink()
    upgrade()
    assert "1 copied" in lab("week", "--update").output
    for path in (tmp_path / "week").iterdir():
        assert "Solution" not in path.read_text("utf-8")


def test_our_kernel_and_our_commands_come_first(lab, tmp_path, monkeypatch):
    other = tmp_path / "jupyter" / "kernels" / "python3"
    other.mkdir(parents=True)
    spec = {"argv": ["/other/python"], "display_name": "Other", "language": "python"}
    (other / "kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    env = lab().env
    ask = "import jupyter_client as j; print(j.KernelManager().format_kernel_cmd()[0])"
    kernel = subprocess.check_output([sys.executable, "-c", ask], env=env, text=True)
    assert kernel.strip() == sys.executable
    assert shutil.which("jupyter-lab", path=env["PATH"]).startswith(sys.prefix)


@pytest.mark.parametrize(("version", "warned"), [("7.7.1", True), ("7.8.5", False)])
def test_widgets_too_old_for_jupyterlab_get_a_warning(
    version, warned, lab, monkeypatch
):
    import jupyterlab.labapp  # noqa: F401 (it reads versions too)

    monkeypatch.setattr(metadata, "version", lambda _: version)
    result = lab()
    assert ("upgrade ipywidgets" in result.stderr) == warned and result.command


@pytest.mark.skipif(os.name == "nt", reason="It imitates Windows.")
def test_on_windows_ctrl_c_lets_jupyterlab_clean_up():
    server = """if True:
        import time
        try:
            print("running", flush=True)
            time.sleep(60)
        except KeyboardInterrupt:
            time.sleep(1)
            print("kernels stopped")
    """
    script = f"""if True:
        import sys
        from humops_lite.cli import text
        from humops_lite.cli.lab import _become
        text.on_windows = lambda: True
        _become([sys.executable, "-c", {server!r}])
    """
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as console:
        assert console.stdout.readline() == "running\n"
        os.killpg(console.pid, signal.SIGINT)  # a console signals all its processes
        assert console.stdout.read() == "kernels stopped\n"
    assert console.returncode == 0


def test_passes_other_options_on(lab, tmp_path):
    result = lab("--port", "8890", "--no-browser", "my class", "--chapter", "1")
    assert result.command[-3:] == ["--port", "8890", "--no-browser"]
    assert opens(result) == str(tmp_path / "my class")
    assert f"--LabApp.default_url=/lab/tree/{AIRLIFT}" in result.command


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["notes.txt"], "it is a file"),
        (["--chapter", "99"], "no chapter 99"),
        (["a", "b"], "one folder"),
    ],
)
def test_refuses_with_the_reason(lab, tmp_path, words, reason):
    (tmp_path / "notes.txt").write_text("mine")
    result = lab(*words)
    assert result.exit_code != 0 and reason in result.stderr and result.command == []
