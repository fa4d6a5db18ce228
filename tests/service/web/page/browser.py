"""A browser that is installed on the machine: Chromium, or the Firefox that HYPERFUSE_TEST_FIREFOX names."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

FIREFOX = os.environ.get("HYPERFUSE_TEST_FIREFOX")
PROGRAMS = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"  # the lightest first
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]


@contextmanager
def launched_browser():
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright, (firefox if FIREFOX else chromium)(playwright) as browser:
        yield browser


def firefox(playwright):
    """This channel drives an ordinary Firefox, where the default needs Playwright's own build."""
    return playwright.firefox.launch(channel="moz-firefox", executable_path=shutil.which(FIREFOX))


def chromium(playwright):
    on_path = filter(None, map(shutil.which, PROGRAMS))
    if not (program := os.environ.get("HYPERFUSE_TEST_CHROMIUM") or next(on_path, None)):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("there is no Chromium on PATH, and HYPERFUSE_TEST_CHROMIUM names none")
    # The page needs no graphics card, and emulating one costs processor time.
    arguments = [*QUIET, "--disable-gpu", "--disable-software-rasterizer", "--disable-dev-shm-usage"]
    return playwright.chromium.launch(executable_path=program, args=arguments)
