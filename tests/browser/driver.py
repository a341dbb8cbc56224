"""Start JupyterLab as a student would, and work it through Playwright."""

import contextlib
import os
import secrets
import socket
import subprocess
import sys
import time
from pathlib import Path

from humops_lite import MODELS

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(path.name for path in ROOT.glob("notebooks/*.ipynb"))
WITH_SLIDERS = [n for n in NOTEBOOKS if n[3:-6] in ("start_here", *MODELS)]
WIDGET = "application/vnd.jupyter.widget-view+json"


@contextlib.contextmanager
def serve(home):
    """Run ``humops lab --chapter 1``, and give a function from a path to its URL."""
    token = secrets.token_hex()
    with socket.socket() as spare:
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
    folders = (
        "JUPYTERLAB_WORKSPACES_DIR",
        "JUPYTERLAB_SETTINGS_DIR",
        "XDG_CONFIG_HOME",
    )
    env = os.environ | {name: str(home / name) for name in folders}
    env |= {"HUMOPS_SWEEP": "", "JUPYTER_TOKEN": token, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "humops_lite", "lab", "book", "--chapter", "1"]
    command += ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    command += ["--LabApp.expose_app_in_browser=True", "--LabApp.news_url=None"]
    command += ["--LabApp.extension_manager=readonly"]
    log = home / "log.txt"
    with (
        log.open("w") as file,
        subprocess.Popen(
            command, cwd=home, env=env, stdout=file, stderr=file
        ) as server,
    ):
        try:
            while "is running at" not in log.read_text():
                assert server.poll() is None, log.read_text()
                time.sleep(0.2)
            yield lambda path: f"http://127.0.0.1:{port}/{path}?token={token}"
        finally:
            server.terminate()


class Lab:
    def __init__(self, page, url):
        self.page, self.url = page, url

    def open(self, name):
        self.page.goto(self.url(f"lab/workspaces/{secrets.token_hex(4)}/tree/{name}"))
        self.page.wait_for_function(
            """() => window.jupyterapp?.shell.currentWidget
                ?.sessionContext?.session?.kernel?.status === 'idle'"""
        )

    def run(self, name):
        """Open a notebook and run all its cells. Give the cells, with their outputs."""
        self.open(name)
        return self.run_all()

    def run_all(self):
        self.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        return self.page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")

    def widgets(self, cells):
        """Yield each cell with a widget, scrolled to, since only then is it drawn."""
        for index, cell in enumerate(cells):
            if any(WIDGET in out.get("data", {}) for out in cell.get("outputs", [])):
                shown = self.cell(index)
                shown.locator(
                    ":is(.widget-html, .widget-output):visible"
                ).last.wait_for()
                yield shown

    def cell(self, index):
        """Scroll to a cell and select it."""
        self.page.evaluate(
            """async index => {
                const notebook = jupyterapp.shell.currentWidget.content;
                notebook.activeCellIndex = index;
                await notebook.scrollToItem(index, 'start');
            }""",
            index,
        )
        return self.page.locator(f".jp-Cell[data-windowed-list-index='{index}']")

    def type(self, index, code):
        """Replace the code of a cell, from the keyboard."""
        self.cell(index).locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(code)

    def stop_kernels(self):
        self.page.evaluate("window.jupyterapp?.serviceManager.sessions.shutdownAll()")


def assert_ran_cleanly(cells):
    outputs = [out for cell in cells for out in cell.get("outputs", [])]
    assert [o for o in outputs if "traceback" in o or o.get("name") == "stderr"] == []
    assert all(c["execution_count"] for c in cells if c["cell_type"] == "code")


def live_sliders(cell):
    """List a cell's slider handles, unless it is slow and waits for its button."""
    waits = cell.locator("button.mod-primary").count()
    return [] if waits else cell.locator(".noUi-handle").all()


def nudge(handle):
    value, top = (handle.get_attribute(f"aria-value{end}") for end in ("now", "max"))
    handle.press("ArrowLeft" if value == top else "ArrowRight")
