"""Each slider's redraw beside the first release's, and the wait in JupyterLab."""

import importlib
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from humops_lite import MODELS
from tests.browser import driver
from tests.released.test_chapters import RELEASE

NAMES = ("start_here", *MODELS)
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


def timer(checkout):
    return subprocess.Popen(
        [
            sys.executable,
            Path(__file__).with_name("redraws.py"),
        ],
        env=os.environ | {"PYTHONPATH": str(checkout), "PYTHONSAFEPATH": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def redraws(name, first, ours):
    """Time the explorers that both releases have, turn about."""
    module = "teaching.primer" if name == "start_here" else f"{name}.explorers"
    before, new, seen = [], [], []
    for explorer in importlib.import_module(f"humops_lite.{module}").__all__:
        laps = []
        for process in (first, ours):
            print(f"humops_lite.{module}", explorer, file=process.stdin, flush=True)
            laps.append(json.loads(process.stdout.readline()))
        if laps[0][0] and laps[1][0]:
            before, new, seen = before + laps[0][0], new + laps[1][0], seen + laps[1][1]
    return before, new, seen


def waits(lab, notebook):
    for cell in lab.widgets(lab.run(notebook)):
        if not cell.get_by_role("button", name="Reset").count():
            continue  # the reader's own widget
        for handle in driver.live_sliders(cell):
            handle.evaluate(f"handle => {{ window.wait = ({WAIT})(handle) }}")
            driver.nudge(handle)
            if seconds := lab.page.evaluate("window.wait"):
                yield seconds
    lab.stop_kernels()


def row(name, *times):
    before, new, seen, wait = (1000 * statistics.median(each) for each in times)
    return [
        name,
        f"{before:.0f}",
        f"{new:.0f}",
        f"{new / before:.2f}",
        f"{seen:.1f}",
        f"{wait:.0f}",
    ]


def table():
    from playwright.sync_api import sync_playwright

    yield ["chapter", "first release", "now", "ratio", "seen before", "wait"]
    yield ["---"] * 6
    with tempfile.TemporaryDirectory() as folder:
        archive = ["git", "archive", "-o", Path(folder, "first.tar"), RELEASE]
        subprocess.run(archive, cwd=driver.ROOT, check=True)
        subprocess.run(["tar", "xf", "first.tar"], cwd=folder, check=True)
        with timer(folder) as first, timer(driver.ROOT) as ours:
            times = {name: redraws(name, first, ours) for name in NAMES}
    with (
        tempfile.TemporaryDirectory() as home,
        driver.serve(Path(home)) as url,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name, notebook in zip(NAMES, driver.WITH_SLIDERS, strict=True):
            with browser.new_page(viewport={"width": 1300, "height": 1100}) as page:
                times[name] += (list(waits(driver.Lab(page, url), notebook)),)
            yield row(f"`{name}`", *times[name])
    columns = zip(*times.values(), strict=True)
    yield row("all", *([t for each in column for t in each] for column in columns))
