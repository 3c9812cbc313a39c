import shutil

import pytest

from tests.support.needs import require


@pytest.fixture(scope="module")
def browser():
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    require(executable, "chromium is not on PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)  # A busy CI machine is no failure.

    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=executable) as launched:
        yield launched


@pytest.fixture(scope="module")
def browser_context(browser):
    with browser.new_context(offline=True, permissions=["clipboard-read", "clipboard-write"]) as context:
        yield context


@pytest.fixture
def complaints():
    """What the page did wrong. A test that expects something clears it."""
    return []


@pytest.fixture
def page(browser_context, complaints):
    """A page that fails the test on a console error, a dialog, or a request that leaves the disk."""
    with browser_context.new_page() as opened:
        opened.set_viewport_size({"width": 1280, "height": 900})
        opened.on("pageerror", lambda error: complaints.append(str(error)))
        opened.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        opened.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
        opened.on(
            "request", lambda sent: sent.url.startswith(("file:", "data:")) or complaints.append(sent.url)
        )
        yield opened
    assert complaints == []
