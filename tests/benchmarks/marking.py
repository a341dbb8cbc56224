"""Mark a made-up class of sixty from Canvas's zip file, by the command itself."""

import csv
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections import Counter
from pathlib import Path

from humops_lite.teaching import graded
from humops_lite.teaching.exercise import chapter_part
from tests import classes
from tests.notebooks import chapter_of, exercises_in

CHAPTERS = {1: "airlift", 4: "distribution", 6: "perishable"}
NUMBERS = range(701, 761)


def hand_in(folder, model):
    """Write a roster and an archive, with a quarter of the answers wrong."""
    names = [step.name for step in chapter_part(model, "steps").STEPS]
    names += exercises_in(chapter_of(model))
    rng, scores = random.Random(0), []
    rows = [f'"Student, No {n}",{n},A\n' for n in NUMBERS]
    (folder / "roster.csv").write_text("".join(["Student,ID,Section\n", *rows]))
    with zipfile.ZipFile(folder / "work.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for n in NUMBERS:
            wrong = [name for name in names if rng.random() < 0.25]
            saved = classes.saved(model, "hw1", n, wrong=wrong, memo=f"Memo {n}.")
            archive.writestr(f"studentno_{n}_1_{chapter_of(model).name}", saved)
            scores.append(len(names) - len(wrong))
    return scores


def sharing(model):
    """Count the most students who share any one question with someone."""
    exercises, counts = classes.exercises_for(model), []
    for name in exercises_in(chapter_of(model)):
        own = {"name": name, "assignment": "hw1"}
        drawn = Counter(
            str(graded.own_version(getattr(exercises, name), student=n, **own)[0])
            for n in NUMBERS
        )
        counts.append(sum(count for count in drawn.values() if count > 1))
    return max(counts)


def table():
    yield ["chapter", "time to mark sixty", "scores right", "most who share a question"]
    yield ["---"] * 4
    for chapter, model in CHAPTERS.items():
        with tempfile.TemporaryDirectory() as name:
            scores = hand_in(folder := Path(name), model)
            command = [sys.executable, "-m", "humops_lite", "mark", folder / "work.zip"]
            command += ["--roster", folder / "roster.csv", "--assignment", "hw1"]
            command += ["--chapter", str(chapter), "-o", folder / "grades.csv"]
            start = time.perf_counter()
            subprocess.run(command, check=True, capture_output=True)
            seconds = time.perf_counter() - start
            rows = csv.DictReader((folder / "grades.csv").read_text().splitlines())
            right = sum(int(r["score"]) == s for r, s in zip(rows, scores, strict=True))
        yield [str(chapter), f"{seconds:.0f} s", f"{right} of 60", str(sharing(model))]
