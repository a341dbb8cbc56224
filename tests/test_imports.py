"""Every model has the same entries, and every module imports only what it may."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import humops_lite
from humops_lite import MODELS

PACKAGE = Path(humops_lite.__file__).parent
HEAVY = {"matplotlib", "ipywidgets", "IPython", "pandas"}

# What each shared part may import, besides itself.
SHARED = {
    "core": set(),
    "tables": {"core"},
    "teaching": {"core", "tables"},
    "game": {"core", "teaching", "perishable"},
    "history": {"core", "tables", "teaching", "perishable"},
    "own_data": {"core", "tables", "teaching"},
    "workbench": {"own_data"},
    "cli": {"core", "tables", "teaching", "own_data"},
    "__main__": {"cli"},
    "__init__": {"core", "tables", "own_data"},
}

# What each entry of a model may import, besides itself: entries of its own model, and
# shared parts. "__init__" stands for the model's public names.
PUBLIC = {"__init__", "problem", "textbook", "cases", "experiments", "core"}
ENTRIES = {
    "problem": {"core"},
    "textbook": {"problem"},
    "solver": {"problem", "core"},
    "__init__": {"problem", "textbook", "solver"},
    "cases": PUBLIC,
    "experiments": PUBLIC,
    "plots": PUBLIC | {"teaching"},
    "explorers": PUBLIC | {"teaching", "plots"},
    "exercises": PUBLIC | {"teaching"},
    "steps": PUBLIC | {"teaching"},
    "files": PUBLIC | {"teaching", "plots", "tables"},
    "paper": PUBLIC | {"teaching", "plots", "solver"},
}
OPTIONAL = {"cases", "experiments", "data"}
BETWEEN_MODELS = {"adaptive": "perishable", "clusters": "distribution"}


def imported(path):
    """List the dotted names that a file imports, inside functions too."""
    names = []
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    return names


def entries(folder):
    return {path.stem for path in folder.iterdir()} - {"__pycache__", "py"}


def place(dotted):
    """Give the part of the package that a name is in and, in a model, the entry."""
    _, part, entry, *_ = [*dotted.split("."), "", ""]
    if part not in entries(PACKAGE):
        return "__init__", None
    if part not in MODELS:
        return part, None
    return part, entry if entry in entries(PACKAGE / part) else "__init__"


def may_import(importer, name):
    (part, entry), (target, target_entry) = place(importer), place(name)
    if part in SHARED:
        public = target_entry in (None, "__init__", "problem")
        return public and target in {part, *SHARED[part]}
    allowed = {entry, *ENTRIES[entry]}
    if (part, entry) == (
        "interventions",
        "problem",
    ):  # load_setting takes a user's files
        allowed |= {"tables", "files"}
    if target == part:
        return target_entry in allowed
    if target == BETWEEN_MODELS.get(part):
        return entry != "textbook" and target_entry in {"__init__", *allowed}
    return target != "__init__" and target in allowed


@pytest.mark.parametrize(
    ("importer", "name"),
    [
        ("teaching.ledger", "MODELS"),
        ("airlift.plots", "sweep"),
        ("airlift.plots", "airlift.solver.api.optimize"),
        ("airlift.solver.api", "teaching.style"),
        ("airlift.textbook", "core.checks"),
        ("airlift.exercises", "airlift.paper.claims"),
        ("sharing.solver.api", "perishable"),
        ("core.sweep", "tables.errors"),
    ],
)
def test_a_wrong_import_would_be_noticed(importer, name):
    assert not may_import(f"humops_lite.{importer}", f"humops_lite.{name}")


def test_every_part_of_the_package_has_a_rule():
    assert entries(PACKAGE) == {*MODELS, *SHARED}


@pytest.mark.parametrize("part", [*MODELS, *SHARED])
def test_every_module_imports_only_what_it_may(part):
    wrong = []
    for path in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]:
        module = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        ours = [name for name in imported(path) if name.startswith("humops_lite")]
        wrong += [(module, name) for name in ours if not may_import(module, name)]
    assert wrong == []


@pytest.mark.parametrize("model", MODELS)
def test_a_model_has_the_same_entries_as_the_others(model):
    assert entries(PACKAGE / model) - OPTIONAL == set(ENTRIES) - OPTIONAL
    assert {"api", "results"} <= entries(PACKAGE / model / "solver")
    assert {"published", "replication"} <= entries(PACKAGE / model / "paper")


@pytest.mark.parametrize("model", MODELS)
def test_a_textbook_needs_only_the_libraries_that_a_student_knows(model):
    used = {name.split(".")[0] for name in imported(PACKAGE / model / "textbook.py")}
    assert used - sys.stdlib_module_names <= {"humops_lite", "numpy", "scipy", "pulp"}


@pytest.mark.parametrize("model", MODELS)
def test_a_model_loads_its_solvers_and_nothing_above_them(model):
    script = f"import sys, humops_lite.{model}; print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=PACKAGE.parent)
    loaded = set(output.decode().split())
    assert {f"humops_lite.{model}.{entry}" for entry in ENTRIES["__init__"]} <= loaded
    assert not loaded & HEAVY
    assert not loaded & {"humops_lite.teaching", "humops_lite.cli"}
