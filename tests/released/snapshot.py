"""Describe a release in plain data: its names, its commands and its exercises.

The tests describe today's code with these functions, and compare. To pin a new
release, run ``python -m tests.released.snapshot FOLDER`` on it, once. A snapshot is
never edited afterwards.
"""

import dataclasses
import importlib
import inspect
import json
import re
import sys
from pathlib import Path

import humops_lite
from humops_lite import MODELS, solve_table, write_template
from humops_lite.cli import main
from humops_lite.teaching.exercise import exercises_for
from humops_lite.teaching.ledger import ledger

STUDENTS = [None, 1, 1042, "Ana García", "Ἀθηνᾶ", "አበበ"]
SOURCE = Path(humops_lite.__file__).parents[1]
PLAIN = (type(None), bool, int, float, str)


def find(path):
    """Import a dotted name, as ``from module import name`` would."""
    module, name = path.rsplit(".", 1)
    return getattr(importlib.import_module(module), name)


def public_names():
    """List what an ``__all__`` exports, the API pages show or a chapter uses."""
    names = set()
    pages = "".join(p.read_text("utf-8") for p in SOURCE.glob("book/api*/*.md"))
    pages += (SOURCE / "book" / "api.md").read_text("utf-8")
    names |= set(re.findall(r"auto(?:function|class|exception):: (\S+)", pages))
    documented = re.findall(r"automodule:: (\S+)", pages)
    for path in (SOURCE / "humops_lite").rglob("*.py"):
        dotted = ".".join(path.relative_to(SOURCE).with_suffix("").parts)
        dotted = dotted.removesuffix(".__init__")
        if dotted in documented or "\n__all__" in path.read_text("utf-8"):
            module = importlib.import_module(dotted)
            own = [
                name
                for name, value in vars(module).items()
                if getattr(value, "__module__", "") == dotted and name[0] != "_"
            ]
            names |= {f"{dotted}.{name}" for name in getattr(module, "__all__", own)}
    for path in SOURCE.glob("notebooks/*.ipynb"):
        names |= _used_by(json.loads(path.read_text("utf-8")))
    exercise = "humops_lite.teaching.exercise"
    returned = {f"{exercise}.Exercise", f"{exercise}.Feedback"}
    return sorted(names | returned | {"humops_lite.teaching.ledger.Row"})


def _used_by(notebook):
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    code = "\n".join("".join(cell["source"]) for cell in cells)
    used = set()
    for module, names in re.findall(r"from (humops_lite\S*) import (.*)", code):
        for name in names.split(", "):
            if inspect.ismodule(getattr(__import__(module, fromlist=[name]), name)):
                members = re.findall(rf"(?<![\w.]){name}\.(\w+)", code)
                used |= {f"{module}.{name}.{member}" for member in members}
            else:
                used.add(f"{module}.{name}")
    return used


def describe(thing):
    """Give a function's arguments, a class's members, or a plain constant's value."""
    if inspect.isclass(thing):
        ours = [c for c in thing.__mro__ if c.__module__.startswith("humops_lite")]
        names = {name for c in ours for name in vars(c) if name[0] != "_"}
        if dataclasses.is_dataclass(thing):
            names |= {f.name for f in dataclasses.fields(thing) if f.name[0] != "_"}
        members = {name: getattr(thing, name, None) for name in sorted(names)}
        return {
            "arguments": [] if issubclass(thing, Exception) else _arguments(thing),
            "members": {
                name: _arguments(member) if inspect.isfunction(member) else []
                for name, member in members.items()
            },
        }
    if callable(thing):
        return {"arguments": _arguments(thing)}
    return {"value": thing} if isinstance(thing, PLAIN) else {}


def _arguments(function):
    """Write each as ``kind name`` or ``kind name=default``."""
    written = []
    for p in inspect.signature(function).parameters.values():
        default = repr(p.default) if isinstance(p.default, PLAIN) else "..."
        ending = "" if p.default is p.empty else f"={default}"
        if p.name[0] != "_":
            written.append(f"{p.kind.name.lower()} {p.name}{ending}")
    return written


def commands():
    """Give each command's arguments in order, and its flags."""
    return {
        name: {
            "arguments": [p.name for p in c.params if p.param_type_name == "argument"],
            "flags": {
                flag: {"takes a value": not p.is_flag, "repeats": p.multiple}
                for p in c.params
                if p.param_type_name == "option"
                for flag in p.opts
            },
            "required": [p.name for p in c.params if p.required],
        }
        for name in main.list_commands(None)
        for c in [main.get_command(None, name)]
    }


def exercises(chapter):
    """Give each exercise's figures and answer, for each of a few students."""
    return {
        f"{name} for {student}": {
            "figures": dict(exercise.figures),
            "answer": float(exercise.solve(**exercise.figures)),
        }
        for student in STUDENTS
        for name, exercise in vars(exercises_for(chapter, student=student)).items()
    }


def _save(path, entries):
    """Write a JSON object with an entry on each line."""
    lines = [
        f"{json.dumps(key, ensure_ascii=False)}: {json.dumps(value)}"
        for key, value in entries.items()
    ]
    with path.open("x", encoding="utf-8") as file:
        file.write("{\n" + ",\n".join(lines) + "\n}\n")


def record(folder):
    for part in ("templates", "results", "exercises"):
        (folder / part).mkdir(parents=True)
    _save(folder / "names.json", {n: describe(find(n)) for n in public_names()})
    _save(folder / "commands.json", commands())
    _save(folder / "ledger.json", {m: [row.id for row in ledger(m)] for m in MODELS})
    for chapter in ("start_here", *MODELS):
        _save(folder / "exercises" / f"{chapter}.json", exercises(chapter))
    write_template("interventions", folder / "templates" / "interventions")
    for model in MODELS:
        for ending in ("xlsx", "csv"):
            write_template(model, template := folder / f"templates/{model}.{ending}")
        solve_table(model, template, output=folder / "results" / f"{model}.csv")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
