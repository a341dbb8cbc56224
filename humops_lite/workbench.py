"""The form of chapter 10: upload a file, solve it, and save the result."""

from humops_lite.own_data.form import columns, workbench

__all__ = ["columns", "workbench"]
