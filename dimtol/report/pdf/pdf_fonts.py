"""Chooses a font for each character of a PDF.

Western text is set in Helvetica, which every reader has. Other scripts take a TrueType font of this computer, which is
embedded, and failing that one of Adobe's Asian fonts, for which the reader finds a stand-in.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import groupby
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

WESTERN = "Helvetica"
_FOLDERS = (
    Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts",
    Path("/System/Library/Fonts"),
    Path("/usr/share/fonts"),
)
_ALPHABETS = ("arial.ttf", "liberationsans-regular.ttf", "seguisym.ttf", "dejavusans.ttf")
_IDEOGRAPHS = ("msyh.ttc", "simsun.ttc", "msgothic.ttc", "malgun.ttf", "wqy-microhei.ttc", "wqy-zenhei.ttc")
_CATCH_ALLS = ("arial unicode.ttf", "droidsansfallbackfull.ttf", "nanumgothic.ttf")
_FIRST_IDEOGRAPH = "\u2e80"
_ADOBE = {"gb2312": "STSong-Light", "cp932": "HeiseiKakuGo-W5", "cp949": "HYGothic-Medium", "gbk": "STSong-Light"}
"""Each with the encoding that holds its characters."""


def font_runs(text: str) -> Iterator[tuple[str, str]]:
    """Yield each stretch of the text with the name of its font."""
    for font, characters in groupby(text, _font_for):
        yield font, "".join(characters)


@cache
def _font_for(character: str) -> str:
    if _encodes(character, "cp1252"):
        return WESTERN
    names = (*(_ALPHABETS if character < _FIRST_IDEOGRAPH else ()), *_IDEOGRAPHS, *_CATCH_ALLS)
    for font in filter(None, map(_installed, names)):
        if ord(character) in font.face.charToGlyph:
            return str(font.fontName)
    return next((_adobe(name) for encoding, name in _ADOBE.items() if _encodes(character, encoding)), WESTERN)


def _encodes(character: str, encoding: str) -> bool:
    return bool(character.encode(encoding, "ignore"))


@cache
def _font_files() -> dict[str, Path]:
    return {name.lower(): Path(folder, name) for top in _FOLDERS for folder, _, names in os.walk(top) for name in names}


@cache
def _installed(name: str) -> TTFont | None:
    with suppress(Exception):  # A font can be missing or damaged, or forbid embedding.
        font = TTFont(name.replace(" ", ""), _font_files()[name])
        pdfmetrics.registerFont(font)
        return font
    return None


@cache
def _adobe(name: str) -> str:
    pdfmetrics.registerFont(UnicodeCIDFont(name))
    return name
