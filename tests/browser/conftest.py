"""A headless Chromium, and a JupyterLab started as a student would start it."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def lacking():
    """Skip for want of something, or fail in CI, where these tests must run."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def browser(lacking):
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        lacking("There is no chromium on the path.")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        lacking("Playwright is missing: pip install -e '.[dev]'")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1300, "height": 1100})
    context.set_default_timeout(90_000)
    yield context.new_page()
    context.close()


@pytest.fixture(scope="session")
def lab_url(browser, tmp_path_factory):
    """Run ``humops lab --chapter 1``, and give a function from a path to its URL."""
    home, token = tmp_path_factory.mktemp("lab"), secrets.token_hex()
    with socket.socket() as spare:
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
    folders = ("JUPYTERLAB_WORKSPACES_DIR", "JUPYTERLAB_SETTINGS_DIR")
    env = os.environ | {name: str(home / name) for name in folders}
    env |= {"HUMOPS_SWEEP": "", "JUPYTER_TOKEN": token, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "humops_lite", "lab", "--chapter", "1"]
    command += ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    command += ["--LabApp.expose_app_in_browser=True", "--LabApp.news_url=None"]
    command += ["--LabApp.extension_manager=readonly"]
    log = home / "log.txt"
    with (
        log.open("w") as file,
        subprocess.Popen(command, cwd=home, env=env, stderr=file) as server,
    ):
        try:
            while "is running at" not in log.read_text():
                assert server.poll() is None, log.read_text()
                time.sleep(0.2)
            yield lambda path: f"http://127.0.0.1:{port}/{path}?token={token}"
        finally:
            server.terminate()


@pytest.fixture
def run_chapter(page, lab_url):
    """Give a function that opens a notebook in JupyterLab and runs all its cells."""

    def run(name):
        page.goto(lab_url(f"lab/workspaces/{Path(name).stem}/tree/{name}"))
        page.wait_for_function(
            """() => window.jupyterapp?.shell.currentWidget
                ?.sessionContext?.session?.kernel?.status === 'idle'"""
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        return page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")

    yield run
    page.evaluate("window.jupyterapp?.serviceManager.sessions.shutdownAll()")


@pytest.fixture
def show_cell(page):
    """Give a function that scrolls to a cell, which JupyterLab only then draws."""

    def show(index):
        page.evaluate(
            """async index => {
                const notebook = jupyterapp.shell.currentWidget.content;
                notebook.activeCellIndex = index;
                await notebook.scrollToItem(index, 'start');
            }""",
            index,
        )
        return page.locator(f".jp-Cell[data-windowed-list-index='{index}']")

    return show
