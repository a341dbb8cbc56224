"""Settings for every test run: library tests, doctests and notebooks."""

import faulthandler
import os
import sys
import uuid
from pathlib import Path

import pytest

# Kernels inherit this, so each explorer draws every control at both ends.
os.environ["HUMOPS_SWEEP"] = "1"
# They import this checkout, too, whatever is installed.
os.environ["PYTHONPATH"] = str(Path(__file__).parent)


@pytest.fixture(autouse=True)
def own_settings(tmp_path_factory, monkeypatch):
    """Keep `humops lab` from remembering a test's folder for the person who runs it."""
    name = f"settings-{uuid.uuid4().hex}"
    home = tmp_path_factory.getbasetemp() / name
    monkeypatch.setattr("click.get_app_dir", lambda _: home)
    for variable in ("XDG_CONFIG_HOME", "APPDATA"):  # for other processes
        monkeypatch.setenv(variable, str(home))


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
