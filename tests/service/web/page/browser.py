"""The Chromium that is installed on the machine."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

PROGRAMS = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"  # the lightest first
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]


@contextmanager
def launched_chromium():
    on_path = filter(None, map(shutil.which, PROGRAMS))
    if not (program := os.environ.get("HYPERFUSE_TEST_CHROMIUM") or next(on_path, None)):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("there is no Chromium on PATH, and HYPERFUSE_TEST_CHROMIUM names none")
    expect.set_options(timeout=60_000)
    # The page needs no graphics card, and emulating one costs processor time.
    arguments = [*QUIET, "--disable-gpu", "--disable-software-rasterizer", "--disable-dev-shm-usage"]
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=program, args=arguments) as browser,
    ):
        yield browser
