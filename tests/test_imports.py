"""Imports point one way: cli, then the models, then teaching and tables, then core."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import humops_lite
from humops_lite import MODELS

PACKAGE = Path(humops_lite.__file__).parent
SHARED = {"teaching", "tables", "core"}
BETWEEN_MODELS = {"adaptive": {"perishable"}, "clusters": {"distribution"}}
# The rooms of a model that stand on its solvers. No solver may import them.
UPPER_ROOMS = {"plots", "explorers", "exercises", "replication", "claims", "files"}
HEAVY = {"matplotlib", "ipywidgets", "IPython", "pandas"}


def imports(path):
    """List what a file imports from the package, each as its parts after the first."""
    names = []
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    return [name.split(".")[1:] for name in names if name.startswith("humops_lite.")]


def allowed(folder):
    if folder == "cli":
        return {"cli", *MODELS, *SHARED}
    if folder == "game":
        return {"game", "perishable", *SHARED}
    if folder in MODELS:
        return {folder, *SHARED, *BETWEEN_MODELS.get(folder, ())}
    return {folder, "core"}


def test_every_folder_is_a_listed_model_or_a_shared_part():
    folders = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert folders == {"cli", "game", *MODELS, *SHARED}


@pytest.mark.parametrize("folder", ["cli", "game", *MODELS, *sorted(SHARED)])
def test_folders_import_downwards(folder):
    for path in (PACKAGE / folder).rglob("*.py"):
        used = {parts[0] for parts in imports(path) if (PACKAGE / parts[0]).is_dir()}
        assert used <= allowed(folder), path


@pytest.mark.parametrize("model", MODELS)
def test_a_model_loads_its_solvers_and_nothing_above_them(model):
    script = f"import sys, humops_lite.{model}; print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=PACKAGE.parent)
    loaded = set(output.decode().split())
    assert f"humops_lite.{model}.problem" in loaded
    assert not loaded & HEAVY
    assert not loaded & {f"humops_lite.{model}.{room}" for room in UPPER_ROOMS}
    assert not loaded & {"humops_lite.teaching", "humops_lite.cli"}
