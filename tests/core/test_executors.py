"""A sweep gives the same table on a process pool and on a Dask cluster."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import pytest
from pandas.testing import assert_frame_equal

from humops_lite import perishable, sweep


def table(executor=None):
    return sweep(
        perishable.optimize,
        perishable.base_case(),
        executor=executor,
        order_cost=[50, 250, 900],
        shelf_life_days=[30, 90],
    )


def test_process_pool():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert_frame_equal(table(pool), table(), check_exact=True)


def test_dask_cluster():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert_frame_equal(table(client.get_executor()), table(), check_exact=True)
