"""Take docs/images/dashboard.png again: python scripts/screenshot.py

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
PICTURE = ROOT / "docs" / "images" / "dashboard.png"
HYPERFUSE = [sys.executable, "-m", "hyperfuse"]


def photograph(url: str) -> None:
    program = os.environ.get("HYPERFUSE_TEST_CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking"]
        )
        page = browser.new_page(viewport={"width": 1240, "height": 800}, device_scale_factor=1.5)
        page.goto(f"{url}#name=lunch")
        page.get_by_role("link", name="Edge size 3").first.click()
        page.locator("canvas").last.wait_for()
        page.mouse.move(0, 0)
        page.wait_for_timeout(1000)  # for the canvases to be painted
        page.screenshot(path=PICTURE)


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
