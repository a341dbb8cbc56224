"""Each slider: its whole answer against the drawing alone, and the wait in JupyterLab.

A sampling profiler splits a redraw in two: time with matplotlib on the stack is
drawing, and all the rest counts as solving.
"""

import importlib
import shutil
import signal
import statistics
import tempfile
import time
from pathlib import Path

import ipywidgets

from humops_lite import MODELS
from tests.browser import driver

TARGET = 2  # times the drawing alone
WAIT = """handle => new Promise(done => {
    const cell = handle.closest('.jp-Cell');
    const source = () => [...cell.querySelectorAll('.widget-html')].at(-1).innerHTML;
    const before = source();
    handle.addEventListener('keydown', () => {
        const start = performance.now();
        const look = () => {
            const seconds = (performance.now() - start) / 1000;
            if (source() !== before) done(seconds);
            else if (seconds > 3) done(null);  // this step changed nothing
            else requestAnimationFrame(look);
        };
        look();
    }, {once: true, capture: true});
})"""


def slowdown(explorer, slider):
    """Move a slider to three new places, which no cache has seen."""
    spent, last = {True: 0.0, False: 0.0}, time.process_time()

    def sample(_, frame):
        nonlocal last
        while frame and "matplotlib" not in frame.f_code.co_filename:
            frame = frame.f_back
        now = time.process_time()
        spent[frame is not None] += now - last
        last = now

    start, steps = slider.value, (slider.max - slider.min) / slider.step
    signal.signal(signal.SIGPROF, sample)
    signal.setitimer(signal.ITIMER_PROF, 0.001, 0.001)
    for share in (0.27, 0.58, 0.91):
        slider.value = slider.min + round(share * steps) * slider.step
    signal.setitimer(signal.ITIMER_PROF, 0)
    slider.value = start
    return sum(spent.values()) / spent[True]


def slowdowns(name):
    home = "teaching.primer.explorers" if name == "start_here" else f"{name}.explorers"
    module = importlib.import_module(f"humops_lite.{home}")
    for make in filter(callable, (getattr(module, n) for n in module.__all__)):
        if (explorer := make())._live:
            for control in explorer._controls.values():
                if isinstance(
                    control.view, ipywidgets.IntSlider | ipywidgets.FloatSlider
                ):
                    yield slowdown(explorer, control.view), make.__name__


def waits(lab, notebook):
    for cell in lab.widgets(lab.run(notebook)):
        for handle in driver.live_sliders(cell):
            handle.evaluate(f"handle => {{ window.wait = ({WAIT})(handle) }}")
            driver.nudge(handle)
            if seconds := lab.page.evaluate("window.wait"):
                yield seconds
    lab.stop_kernels()


def table():
    from playwright.sync_api import sync_playwright

    yield [
        "chapter",
        "sliders",
        "median ratio",
        "worst ratio",
        "median wait",
        "worst wait",
    ]
    yield ["---"] * 6
    names = ("start_here", *MODELS)
    ratios = {name: sorted(slowdowns(name)) for name in names}
    with (
        tempfile.TemporaryDirectory() as home,
        driver.serve(Path(home)) as url,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name, notebook in zip(names, driver.WITH_SLIDERS, strict=True):
            with browser.new_page(viewport={"width": 1300, "height": 1100}) as page:
                seconds = list(waits(driver.Lab(page, url), notebook))
            worst, culprit = ratios[name][-1]
            yield [
                f"`{name}`",
                str(len(ratios[name])),
                f"{statistics.median(ratio for ratio, _ in ratios[name]):.1f}",
                f"{worst:.1f}" + (f", missed in `{culprit}`" if worst > TARGET else ""),
                f"{statistics.median(seconds):.2f} s",
                f"{max(seconds):.2f} s",
            ]
