"""Take the pictures of the page in docs/images again: python scripts/screenshot.py

It runs a Neo4j and a service of its own in a temporary folder, and needs Chromium on PATH.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[1]
LUNCH = ROOT / "service" / "hyperfuse" / "examples" / "lunch.txt"
IMAGES = ROOT / "docs" / "images"
NEW_LUNCHES = [["pie", "chips", "ale"], ["soup", "roll", "tea"]]  # each makes an entry on the timeline
HYPERFUSE = [sys.executable, "-m", "hyperfuse"]


def photograph(url: str) -> None:
    program = os.environ.get("HYPERFUSE_TEST_CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking"]
        )
        page = browser.new_page(viewport={"width": 1240, "height": 790}, device_scale_factor=1.5)
        page.set_default_timeout(120_000)
        page.goto(f"{url}#name=lunch")
        for count, members in enumerate(NEW_LUNCHES):
            edges = {"edges": [{"members": members}]}
            assert page.request.post(f"{url}api/v1/hypergraphs/lunch/edges", data=edges).ok
            page.locator(".timeline li").nth(count).wait_for()
        page.locator(".status .badge.current").wait_for()
        page.screenshot(path=IMAGES / "dashboard.png")

        page.emulate_media(color_scheme="dark")
        page.get_by_role("link", name="tea", exact=True).first.click()
        page.locator(".node").last.wait_for()
        page.mouse.move(0, 0)
        page.set_viewport_size({"width": 1240, "height": 940})
        page.screenshot(path=IMAGES / "neighbourhood.png")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def await_listening(service: subprocess.Popen[bytes], port: int) -> None:
    while service.poll() is None:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise SystemExit("The service did not start.")


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        env = {name: value for name, value in os.environ.items() if not name.upper().startswith("NEO4J_")}
        env |= {"HYPERFUSE_HOME": home, "HYPERFUSE_TOKEN": ""}
        try:
            subprocess.run([*HYPERFUSE, "load", LUNCH, "--name", "lunch"], env=env, check=True)
            port = free_port()
            with subprocess.Popen([*HYPERFUSE, "serve", "--port", str(port)], env=env) as service:
                try:
                    await_listening(service, port)
                    photograph(f"http://127.0.0.1:{port}/")
                finally:
                    service.terminate()
        finally:
            subprocess.run([*HYPERFUSE, "db", "stop"], env=env, check=False)


if __name__ == "__main__":
    main()
