"""Time our solver and a baseline on one problem, each in a process of its own."""

import multiprocessing
import resource
import signal
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

PATIENCE = 90  # seconds; a baseline that takes longer is stopped
MEMORY = 4 * 2**30  # and so is one that asks for more bytes


@dataclass(frozen=True, kw_only=True)
class Race:
    work: str
    ours: Callable[[], Any]
    baseline: Callable[[], Any]
    agree: Callable[
        [Any, Any], str
    ]  # asserts that the answers agree, and says how well
    share: float = 1.0  # of the work that the baseline does; its time is scaled up
    clock: Callable[[], float] = time.process_time  # the wall clock, for two cores


class Lap(NamedTuple):
    answer: Any
    seconds: float
    megabytes: float


def _peak():
    scale = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / scale


def _laps(function, clock, patience, pipe):
    """Repeat for two seconds, and leave out the first run if there are others."""
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    if patience:
        signal.setitimer(signal.ITIMER_PROF, patience)  # its signal ends the process
    before, seconds = _peak(), []
    try:
        while sum(seconds) < 2 or (len(seconds) < 2 and seconds[0] < 8):
            start = clock()
            answer = function()
            seconds.append(clock() - start)
    except MemoryError:
        pipe.send(f"over {MEMORY / 2**30:g} GB")
    else:
        pipe.send(
            Lap(answer, statistics.median(seconds[1:] or seconds), _peak() - before)
        )


def measure(function, clock, patience=None):
    """Give a Lap, or the reason that there is none."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_laps, args=(function, clock, patience, sender))
    process.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        process.join()
        assert process.exitcode == -signal.SIGPROF, "the work failed"
        return f"over {patience} s"
    finally:
        process.kill()
        process.join()


def run(race):
    """Give the cells of the race's row in the report."""
    ours = measure(race.ours, race.clock)
    theirs = measure(race.baseline, race.clock, PATIENCE)
    if isinstance(theirs, str):
        ratio = PATIENCE / race.share / ours.seconds if theirs.endswith(" s") else None
        baseline, agreement = f"stopped: {theirs}", "not compared"
        faster = f"over {_figure(ratio)}" if ratio else "no ratio"
    else:
        ratio = theirs.seconds / race.share / ours.seconds
        baseline = _cost(theirs._replace(seconds=theirs.seconds / race.share))
        baseline += f" (from {100 * race.share:.2g}%)" if race.share < 1 else ""
        faster, agreement = _figure(ratio), race.agree(ours.answer, theirs.answer)
    return [race.work, _cost(ours), baseline, faster, agreement]


def close(ours, theirs, tolerance=1e-7):
    """Check two answers, or arrays of them, to a relative tolerance."""
    gap = np.max(np.abs(np.subtract(ours, theirs))) / np.max(np.abs(theirs))
    assert gap <= tolerance, (ours, theirs)
    return f"within {gap:.0e}" if gap else "identical"


def _cost(lap):
    shown = (
        f"{_figure(lap.seconds)} s"
        if lap.seconds >= 1
        else f"{_figure(1000 * lap.seconds)} ms"
    )
    return f"{shown}, {lap.megabytes:,.0f} MB"


def _figure(number):
    return f"{float(f'{number:.2g}'):,g}"
