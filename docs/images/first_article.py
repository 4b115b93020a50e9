"""Makes first-article.png from the sample housing. Needs LibreOffice and pdftoppm on PATH."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

import dimtol

HERE = Path(__file__).resolve().parent
WIDTH = 1000


def first_page(pdf: Path) -> Image.Image:
    subprocess.run(["pdftoppm", "-png", "-singlefile", "-scale-to", str(WIDTH), pdf, pdf], check=True)
    return Image.open(f"{pdf}.png").convert("RGB")


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        folder = Path(name)
        dimtol.package_drawings(HERE.parents[1] / "samples" / "housing.dxf", folder)
        command = ["soffice", "--headless", "--convert-to", "pdf", "--outdir", str(folder / "form")]
        subprocess.run([*command, folder / "housing.xlsx"], check=True)
        sheet, form = first_page(folder / "housing.pdf"), first_page(folder / "form" / "housing.pdf")
    both = Image.new("RGB", (2 * WIDTH, sheet.height), "white")
    both.paste(sheet)
    both.paste(form, (WIDTH, 0))
    both.quantize(128, dither=Image.Dither.NONE).save(HERE / "first-article.png", optimize=True)
