"""Settings for every test run: library tests, doctests and notebooks."""

import os

# Kernels inherit this, so each explorer draws every control at both ends.
os.environ["HUMOPS_SWEEP"] = "1"
