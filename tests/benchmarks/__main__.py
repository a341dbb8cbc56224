"""Run the benchmarks named, or all: ``python -m tests.benchmarks [NAME]...``."""

import importlib
import os
import platform
import sys

os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "TQDM_DISABLE": "1"}

from humops_lite import MODELS
from tests.benchmarks import race

HEADER = ["work", "ours", "baseline", "times faster", "answers"]
TABLES = ("records", "marking", "sliders")  # each has a table of its own


def show(cells):
    print("|", " | ".join(cells), "|", flush=True)


def main(names):
    if unknown := set(names) - {*MODELS, *TABLES}:
        known = ", ".join([*MODELS, *TABLES])
        sys.exit(f"Unknown: {', '.join(unknown)}. Choose from {known}.")
    cores = f"{os.cpu_count()} {platform.machine()} cores"
    print(f"Python {platform.python_version()}, {cores}\n")
    if models := [name for name in names or MODELS if name not in TABLES]:
        show(HEADER)
        show(["---"] * len(HEADER))
    for name in models:
        for each in importlib.import_module(f"tests.benchmarks.{name}").races():
            show(race.run(each))
    for name in [name for name in names or TABLES if name in TABLES]:
        print()
        for cells in importlib.import_module(f"tests.benchmarks.{name}").table():
            show(cells)


if __name__ == "__main__":
    main(sys.argv[1:])
