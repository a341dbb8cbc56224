"""A headless Chromium, and a JupyterLab started as a student would start it."""

import os
import shutil

import pytest

from tests.browser import driver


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
def expect(browser):
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    return expect


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1300, "height": 1100})
    context.set_default_timeout(90_000)
    yield context.new_page()
    context.close()


@pytest.fixture(scope="session")
def lab_url(browser, tmp_path_factory):
    with driver.serve(tmp_path_factory.mktemp("lab")) as url:
        yield url


@pytest.fixture
def lab(page, lab_url):
    lab = driver.Lab(page, lab_url)
    yield lab
    lab.stop_kernels()
