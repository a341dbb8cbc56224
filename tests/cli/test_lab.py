"""What `humops lab` copies and starts. The browser tests run it for real."""

import os
import subprocess

import pytest
from click.testing import CliRunner

from humops_lite.cli import main


@pytest.fixture
def lab(tmp_path, monkeypatch):
    """Run the command in an empty folder, and give the command that it starts."""
    started = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "execv", lambda _, command: started.extend(command))
    monkeypatch.setattr(subprocess, "call", started.extend)  # as on Windows
    return lambda *words: (CliRunner().invoke(main, ["lab", *words]), started)


def test_copies_the_chapters_and_opens_the_first(lab, tmp_path):
    _, command = lab()
    assert (tmp_path / "humops-chapters" / "01_airlift.ipynb").exists()
    assert "--LabApp.default_url=/lab/tree/00_start_here.ipynb" in command


def test_keeps_edits_and_restores_a_deleted_chapter(lab, tmp_path):
    lab("class")
    edited, deleted = sorted((tmp_path / "class").iterdir())[:2]
    edited.write_text("my work")
    deleted.unlink()
    assert "1 copied" in lab("class")[0].output
    assert edited.read_text() == "my work" and deleted.exists()


def test_passes_other_options_on(lab, tmp_path):
    _, command = lab("--port", "8890", "--no-browser", "my class", "--chapter", "1")
    assert command[-3:] == ["--port", "8890", "--no-browser"]
    assert f"--ServerApp.root_dir={tmp_path.resolve() / 'my class'}" in command
    assert "--LabApp.default_url=/lab/tree/01_airlift.ipynb" in command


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
    result, command = lab(*words)
    assert result.exit_code != 0 and reason in result.stderr and command == []
