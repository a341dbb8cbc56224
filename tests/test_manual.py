"""Every command that we print works as printed, in the state that the reader is in."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from humops_lite.cli import main
from tests.manual import PAGES, commands, prose
from tests.notebooks import ROOT

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
FOR_DEVELOPERS = ("contributing.md", "performance.md")  # the state that CI is in
IN_CI = (ROOT / ".ci" / "run").read_text(encoding="utf-8")


@every_page
def test_commands_and_flags_in_the_text_exist(page):
    for name, rest in re.findall(
        r"(?:`|^|bin/)humops (\w+)([^`\n]*)", prose(page), re.M
    ):
        known = {flag for p in main.commands[name].params for flag in p.opts}
        known |= {"--help", "--port", "--no-browser"}
        assert set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", rest)) <= known


@every_page
def test_a_page_that_types_humops_bare_says_where(page):
    if any(line.startswith("humops") for line in commands(page)):
        assert re.search(r"#where-to-type-commands|\*New\*, \*Terminal\*", prose(page))


def test_no_student_is_told_to_install_in_editable_mode():
    """Python 3.11 on Windows cannot import one from a folder with an accent."""
    pages = [page for page in PAGES if page.name not in FOR_DEVELOPERS]
    for page in [*pages, ROOT / "environment.yml"]:
        assert not re.search(r"(install|-) -e ", prose(page)), page


def test_the_windows_form_is_the_same_commands():
    for page in PAGES[:2]:
        block = re.search(r"```powershell\n(.*?)\n```", prose(page), re.DOTALL)[1]
        unix = block.replace(".\\.venv\\Scripts\\", ".venv/bin/").replace("\n", " && ")
        assert unix.replace("py -m", "python3 -m") == commands(page)[0]


class Reader:
    """Someone with a fresh clone, and a shell that has nothing of ours on its path."""

    def __init__(self, home):
        self.clone, self.log = home / "Zoë's book", home / "log.txt"
        subprocess.run(["git", "clone", "-q", ROOT, self.clone], check=True)
        settings = {"allow_root": True, "open_browser": False, "ip": "127.0.0.1"}
        config = json.dumps({"ServerApp": settings, "LabApp": {"open_browser": False}})
        (home / "jupyter_server_config.json").write_text(config)
        path = os.environ["PATH"].split(os.pathsep)
        path = [p for p in path if not Path(p, "humops").exists()]
        self.env = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
        self.env |= {"PATH": os.pathsep.join(path), "JUPYTER_CONFIG_DIR": str(home)}

    def type(self, line, *, cwd=None):
        """Run a line to its end, or until JupyterLab is up. Give its output."""
        with (
            self.log.open("w") as file,
            subprocess.Popen(
                ["bash", "-c", line],
                cwd=cwd or self.clone,
                env=self.env,
                stdout=file,
                stderr=file,
                start_new_session=True,
            ) as shell,
        ):
            while shell.poll() is None and "is running at" not in self.log.read_text():
                time.sleep(0.2)
            if shell.poll() is None:
                os.killpg(shell.pid, signal.SIGTERM)
            else:
                assert shell.returncode == 0, f"{line}\n{self.log.read_text()}"
        return self.log.read_text()


@pytest.mark.install
@pytest.mark.skipif(sys.platform != "linux", reason="These are the commands for Linux.")
def test_a_reader_can_type_every_command(tmp_path):
    reader = Reader(tmp_path)
    older = sorted(Path.home().glob(".pyenv/versions/3.9*/bin/python"))
    if old_python := older[0] if older else shutil.which("python3.9"):
        first = commands(PAGES[0])[0].replace("python3", str(old_python))
        symptoms = "requires a different Python|No matching distribution"
        assert re.search(symptoms, reader.type(f"! ({first})"))

    for page in PAGES:
        own_folder = tmp_path / page.parent.name / page.name  # each must work alone
        shutil.copytree(ROOT / "tests" / "own_files", own_folder)
        for line in commands(page):
            if line in IN_CI:  # which runs it as it stands
                continue
            if page.name in FOR_DEVELOPERS:
                scripts = Path(sys.executable).parent
                reader.type(f'PATH="{scripts}:$PATH"; {line}', cwd=ROOT)
            elif line.startswith("humops"):
                activate = f'. "{reader.clone}/.venv/bin/activate"'
                reader.type(f"{activate}; {line}", cwd=own_folder)
            elif "--clear" not in line or page == PAGES[0]:
                reader.type(line)

    edited = reader.clone / "humops-chapters" / "01_airlift.ipynb"
    edited.write_text("my work")
    output = reader.type(".venv/bin/humops lab humops-chapters")
    again = re.search("from any folder: (.*)", output)[1]
    assert f"Chapters in {edited.parent}: 0 copied" in reader.type(again, cwd=tmp_path)
    assert edited.read_text() == "my work"
