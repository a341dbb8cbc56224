"""Settings for every test run: library tests, doctests and notebooks."""

import faulthandler
import os
import sys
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


@pytest.fixture
def capped():
    """On Linux, fail a test that asks for another 1 GB, or hangs for two minutes."""
    if sys.platform != "linux":
        yield
        return
    import resource

    pages = int(Path("/proc/self/statm").read_text().split()[0])
    before = resource.getrlimit(resource.RLIMIT_AS)
    cap = pages * resource.getpagesize() + 2**30
    resource.setrlimit(resource.RLIMIT_AS, (cap, before[1]))
    faulthandler.dump_traceback_later(120, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()
    resource.setrlimit(resource.RLIMIT_AS, before)
