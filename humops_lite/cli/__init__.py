"""The ``humops`` command.

Each command imports what it needs when it runs, so that ``--help`` answers at once.
"""

import click

from humops_lite.cli.classroom import handout, key, mark
from humops_lite.cli.lab import lab
from humops_lite.cli.own_data import outages, plan, solve, template
from humops_lite.cli.text import allow_any_name
from humops_lite.cli.validate import validate


@click.group(
    commands=[lab, validate, template, solve, plan, outages, handout, key, mark],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="humops_lite")
def main() -> None:
    """Humanitarian and health operations: a book and its solvers."""
    allow_any_name()
