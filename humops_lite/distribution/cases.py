"""The named problems of this model. They are built in ``problem/malawi.py``."""

from humops_lite.distribution.problem.malawi import DISTRICTS, base_case, stand_in

__all__ = ["DISTRICTS", "base_case", "stand_in"]
