"""A sweep gives the same table on a process pool and on a Dask cluster."""

import multiprocessing
import os
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import Future, ProcessPoolExecutor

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
        for executor in (client.get_executor(), client):
            assert_frame_equal(table(executor), table(), check_exact=True)


def test_a_function_that_cannot_be_sent_gets_advice():
    with ProcessPoolExecutor(1) as pool, pytest.raises(ValueError, match=r"\.py file"):
        sweep(lambda p: 0, perishable.base_case(), executor=pool, order_cost=[1])


def test_an_executor_that_gives_futures_is_refused():
    class Lazy:
        def map(self, function, items):
            return [Future() for _ in items]

    with pytest.raises(ValueError, match="whose map gives results"):
        table(Lazy())


def run_apart(script):
    """Run code with no file of its own, as a notebook's is. A hang fails the test."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    command = [sys.executable, "-c", textwrap.dedent(script)]
    with subprocess.Popen(command, start_new_session=True, **options) as process:
        try:
            return process.communicate(timeout=120)[0]
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise


def test_a_notebooks_function_gets_advice_where_workers_start_afresh():
    output = run_apart("""
        import concurrent.futures, multiprocessing
        from humops_lite import perishable, sweep
        def cost(problem):
            return 0
        spawn = multiprocessing.get_context("spawn")
        with concurrent.futures.ProcessPoolExecutor(1, spawn) as pool:
            sweep(cost, perishable.base_case(), executor=pool, order_cost=[1])
    """)
    assert "defined in a notebook" in output.splitlines()[-1]


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks its workers.")
def test_forked_workers_do_not_wait_for_the_parents_solver_threads():
    output = run_apart("""
        import concurrent.futures, multiprocessing, time, numpy, pulp
        from humops_lite.core import lp
        def knapsack(seed, **options):
            worth, *weights = numpy.random.default_rng(seed).random((5, 20)).tolist()
            model = pulp.LpProblem("knapsack", pulp.LpMaximize)
            x = [model.add_variable(f"x{i}", 0, 1, cat="Integer") for i in range(20)]
            model += pulp.lpDot(worth, x)
            for weight in weights:
                model += pulp.lpDot(weight, x) <= 4
            lp.solve(model, **options)
        knapsack(0, threads=4)
        time.sleep(0.5)  # for those threads to fall asleep
        fork = multiprocessing.get_context("fork")
        with concurrent.futures.ProcessPoolExecutor(2, fork) as pool:
            print("solved", len(list(pool.map(knapsack, range(3)))))
    """)
    assert "solved 3" in output
