import shutil
from pathlib import Path

import pytest

from fdpbench.dispatch.plan_files import write_plan


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def open_page(browser):
    """It must work offline, and without an error or a dialog."""
    page, trouble = browser.new_page(), []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda happening: trouble.append(happening))
    page.on("request", lambda request: request.url.startswith("file:") or trouble.append(request))

    def opened(instance, plan):
        write_plan(path := Path("plan.html").absolute(), instance, plan)
        page.goto(path.as_uri())
        return page

    yield opened
    assert trouble == []
