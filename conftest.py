"""Settings for every test run: library tests, doctests and notebooks."""

import os
from pathlib import Path

import pytest

# Kernels inherit this, so each explorer draws every control at both ends.
os.environ["HUMOPS_SWEEP"] = "1"


@pytest.fixture
def real_data():
    """The folder of real outside data, which is no part of the project."""
    if not os.environ.get("HUMOPS_TEST_DATA"):
        pytest.skip("HUMOPS_TEST_DATA is not set.")
    return Path(os.environ["HUMOPS_TEST_DATA"])
