"""A user's own tables, for any model: solving them, outage logs, the upload form."""

from humops_lite.own_data.solving import solve_table, write_template

__all__ = ["solve_table", "write_template"]
