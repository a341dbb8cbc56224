"""The package works outside the checkout, from a wheel and from a git URL."""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.install


def run(*command, cwd):
    return subprocess.check_output(list(map(str, command)), cwd=cwd, text=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_commands_work(source, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH")
    # A new environment that borrows the dependencies of this one, but not the package.
    venv.create(tmp_path / "env")
    paths = sysconfig.get_paths("venv", vars={"base": tmp_path / "env"})
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python, humops = (Path(paths["scripts"], name) for name in ("python", "humops"))

    pip = (sys.executable, "-m", "pip", "--quiet")
    target = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", ROOT, cwd=tmp_path)
        (target,) = tmp_path.glob("*.whl")
    install = ("install", "--no-deps", "--ignore-installed", target)
    run(*pip, "--python", python, *install, cwd=tmp_path)

    where = "import humops_lite; print(humops_lite.__file__)"
    assert run(python, "-c", where, cwd=tmp_path).startswith(str(tmp_path))
    assert "108,313" in run(humops, "validate", "airlift", cwd=tmp_path)
    run(humops, "template", "history", "demand.csv", cwd=tmp_path)
    run(humops, "plan", "demand.csv", "-o", "report.html", cwd=tmp_path)
    assert "Recommendation" in (tmp_path / "report.html").read_text("utf-8")
    files = ROOT / "tests" / "own_files"
    work = (files / "submissions", "--roster", files / "roster.csv", "--chapter", 1)
    assert "Marked 1" in run(humops, "mark", *work, "--assignment", "hw1", cwd=tmp_path)
    run(humops, "lab", "class", "--version", cwd=tmp_path)  # JupyterLab starts and ends
    copied = {path.name for path in (tmp_path / "class").iterdir()}
    assert copied == {path.name for path in (ROOT / "notebooks").glob("*.ipynb")}
    chapter = ("--kernel_name=python3", "class/01_airlift.ipynb")
    run(python, "-c", "from nbclient.cli import main; main()", *chapter, cwd=tmp_path)
