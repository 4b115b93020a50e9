"""Makes annotated.png, a part of the sample assembly before and after. Needs Playwright, and Chromium on PATH."""

import io
import shutil
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

from dimtol import annotate_drawings
from dimtol.dxf.picture.layouts import draw_pictures
from dimtol.dxf.records import RecordIndex

HERE = Path(__file__).resolve().parent
SAMPLE = HERE.parents[1] / "samples" / "assembly.dxf"
TOP_LEFT, BOTTOM_RIGHT = (44, 243), (192, 137)
STYLE = """
body { margin: 0; display: flex; gap: 8px; width: max-content; padding: 8px; font: 20px sans-serif }
figure { margin: 0 }
figure > svg { display: block; width: 680px; margin-top: 6px; border: 1px solid #bbb }
.ink * { vector-effect: non-scaling-stroke; stroke-width: 1px }
"""


def figure(caption: str, drawing: Path) -> str:
    (picture,) = draw_pictures(RecordIndex(drawing.read_bytes()), ["Model"])
    (left, top), (right, bottom) = map(picture.windows[0].point, (TOP_LEFT, BOTTOM_RIGHT))
    crop = f'<svg viewBox="{left} {top} {right - left} {bottom - top}" '
    return f"<figure>{caption}{picture.svg.replace('<svg ', crop, 1)}</figure>"


def screenshot(body: str) -> bytes:
    style = files("dimtol.report").joinpath("templates/drawing.css").read_text(encoding="utf-8") + STYLE
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-lcd-text"])
        page = browser.new_page(viewport={"width": 1400, "height": 820})
        page.set_content(f"<!doctype html><style>{style}</style>{body}")
        return page.locator("body").screenshot()


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        annotate_drawings(SAMPLE, folder)
        body = figure("Before", SAMPLE) + figure("After", Path(folder, SAMPLE.name))
    image = Image.open(io.BytesIO(screenshot(body)))
    image.convert("L").quantize(16, dither=Image.Dither.NONE).save(HERE / "annotated.png", optimize=True)
