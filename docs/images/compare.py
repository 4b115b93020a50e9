"""Makes compare.png from the shaft's revisions A and B. Needs Playwright, and Chromium on PATH."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright
from screenshot import ROOT, save

with TemporaryDirectory() as folder, sync_playwright() as driver:
    html = Path(folder, "changes.html")
    command = ["compare", "samples/shaft.dxf", "samples-b/shaft.dxf", "-o", str(html)]
    subprocess.run([sys.executable, "-m", "dimtol", *command], cwd=ROOT, check=False)  # It exits with 1: changed.
    browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-lcd-text"])
    page = browser.new_page(viewport={"width": 1700, "height": 660})
    page.goto(html.as_uri())
    save(page, "compare.png")
