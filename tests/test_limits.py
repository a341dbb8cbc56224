"""Work that is too large is refused before it starts, and long work can be stopped."""

import re
import signal
import subprocess
import sys

import numpy as np
import pytest

from humops_lite import (
    adaptive,
    airlift,
    clusters,
    distribution,
    interventions,
    lastmile,
    perishable,
    sharing,
    simopt,
)
from tests.test_typed_figures import LIMITS, figures

HUGE = 10**9
RULE = {"reorder_point": 2, "order_up_to": 4}
POLICY = {"review_period": 7, "order_up_to": 900}


def simopt_paths(**sizes):
    return simopt.sample_scenarios(simopt.base_case(), **sizes)


TOO_LARGE = {
    "regions": lambda: airlift.base_case(demands=np.ones((2, 100_000))),
    "draws": lambda: airlift.sample_demand(airlift.base_case(), size=HUGE),
    "interventions": lambda: interventions.maximize_lives_saved(
        deaths=[9], efficacy=np.full((1, 100_000), 0.1), max_increase=0.5
    ),
    "capacity": lambda: lastmile.base_case(capacity=HUGE),
    "horizon": lambda: lastmile.optimize(lastmile.base_case(), horizon=HUGE),
    "runs of a road": lambda: lastmile.simulate(
        lastmile.base_case(), **RULE, periods=1000, replications=HUGE
    ),
    "facilities": lambda: distribution.build_network(
        central=[0, 0], regions=None, districts=[[0, 1]], clinics=np.ones((100_000, 2))
    ),
    "states": lambda: clusters.optimize(clusters.base_case(), max_total_stock=HUGE),
    "days": lambda: perishable.simulate(
        perishable.base_case(), **POLICY, horizon_days=HUGE
    ),
    "replications": lambda: simopt_paths(replications=HUGE),
    "grid": lambda: simopt.optimize(
        simopt.base_case(), scenarios=simopt_paths(replications=2), levels=range(HUGE)
    ),
    "runs of a history": lambda: adaptive.simulate(
        adaptive.base_case(), demand=[9] * 400, replications=HUGE
    ),
    "levels": lambda: sharing.evaluate(sharing.base_case(), order_up_to=1_000_000),
    "days of sharing": lambda: sharing.simulate(
        sharing.base_case(), order_up_to=9, days=HUGE
    ),
}

# Each would take far longer than the test waits.
LONG = {
    "simopt": """simopt.optimize(p := simopt.base_case(), levels=range(5, 5001, 5),
        scenarios=simopt.sample_scenarios(p, replications=2000), threads=2)""",
    "sharing": """sharing.simulate(sharing.base_case(), order_up_to=9,
        replications=9000)""",
}


@pytest.mark.usefixtures("capped")
@pytest.mark.parametrize("size", TOO_LARGE)
def test_a_size_past_its_limit_is_refused(size):
    with pytest.raises(ValueError, match=r"limit of|at most") as refusal:
        TOO_LARGE[size]()
    if limit := re.search(r"limit of ([\d,]+\d)", str(refusal.value)):
        assert figures(limit[1])[0] in figures(LIMITS)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("model", LONG)
def test_an_interrupt_stops_long_work(model):
    script = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"from humops_lite import {model}\n{LONG[model]}"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stderr=subprocess.PIPE
    ) as job:
        try:
            job.stderr.read(1)  # the progress bar: the work is under way
            job.send_signal(signal.SIGINT)
            assert job.communicate(timeout=60)[1].endswith(b"KeyboardInterrupt\n")
        finally:
            job.kill()
