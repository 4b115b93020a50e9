"""Evens out what people type, so that the grammars meet one spelling of each sign."""

import re
import unicodedata
from functools import lru_cache

LOOK_ALIKES = str.maketrans(
    "АВСЕНКМРТХУасекмрхутпи" + "ΑΒΕΖΗΚΜΝΡΤΧ",
    "ABCEHKMPTXYacekmpxymnu" + "ABEZHKMNPTX",
)
"""Cyrillic and Greek letters that stand for Latin ones. In italics т, п and и look like m, n and u."""

_SIGNS = {
    "Ø": "⌀∅⍉",
    "+": "﹢",
    "-": "‐‑‒–—―−﹣˗",
    "'": "′’‘´ʹʼ`",
    '"': "″”“ʺ〃˝",
    "°": "º˚◦",
    "×": "✕✖⨯╳",
    "~": "〜∼˜",
    "/": "⁄∕",
    "□": "◻☐▢⬜",
    "↧": "⤓↓▼",
    "⌴": "⊔",
    "⌵": "∨",
    "µ": "μ",
    "≤": "≦⩽",
    "≥": "≧⩾",
    "?": "\ufffd",
    "mm": "㎜",
    "µm": "㎛",
    "...": "…",
    " ": "\t\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000",
    "\n": "\r\u2028\u2029",
    "": "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufe0e\ufe0f\ufeff",
}
# NFKC would do the full-width forms and the fractions, but it also turns Ⓜ into M.
_CHARACTERS = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | {sign: " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "¼½¾⅛⅜⅝⅞"}
    | {variant: sign for sign, variants in _SIGNS.items() for variant in variants}
)
_ALIKE = "".join(map(chr, LOOK_ALIKES))
_LETTER = r"[^\W\d_Ø]"
# These are letters too, so they are a diameter sign only before a number and outside a word.
_DIAMETER = re.compile(r"(?:(?<![A-Za-zА-я])|(?<=[xXхХS]))[øφϕΦФф](?= ?[0-9.,⟦(])")
_BESIDE_DIGIT = re.compile(
    rf"(?<!{_LETTER})[{_ALIKE}]{{1,2}}(?=[0-9Ø])|(?<=[0-9])[{_ALIKE}]{{1,2}}(?!{_LETTER})|(?<=[0-9] )Н(?= )"
    r"|(?<= )[хХ](?= [0-9])"
)
# Words and look-alikes that are signs only after a digit.
_AFTER_DIGIT = {"士": "±", "土": "±", "。": ".", "度": "°", "мм": "mm"}
_SIGN_AFTER_DIGIT = re.compile(r"(?<=[0-9°])[士土。](?=[0-9])|(?<=[0-9])度|(?:(?<=[0-9])|(?<=[0-9] ))мм\b")
_RAISED_DEVIATION = re.compile(r"[⁺⁻][⁰¹²³⁴-⁹.,·˙]+|[₊₋][₀-₉.,]+|⁰(?=[₊₋])|(?<=[⁰¹²³⁴-⁹])₀")
_HALF_WIDTH_KANA = re.compile("[\uff61-\uff9f]+")
_PLUS_MINUS = re.compile(r"\+ ?/? ?-(?! ?/)|-/?\+")
_TYPED_ENVELOPE = re.compile(r"(?<=[A-Za-z][0-9]) ?\(E\)|(?<=[A-Za-z][0-9]{2}) ?\(E\)")
_SPACES = re.compile(r" {2,}")
_LINE_ENDS = re.compile(r" ?\n[ \n]*")


@lru_cache(maxsize=4096)
def normalise(text: str) -> str:
    """One diameter sign, dash, prime and space; ASCII for full-width forms; Latin look-alikes beside digits.

    Words keep their letters, and lines stay lines.
    """
    text = text.translate(_CHARACTERS).replace("''", '"')
    if not text.isascii():
        text = _HALF_WIDTH_KANA.sub(lambda kana: unicodedata.normalize("NFKC", kana[0]), text)
        text = _DIAMETER.sub("Ø", text)
        text = _BESIDE_DIGIT.sub(lambda run: run[0].translate(LOOK_ALIKES), text)
        text = _SIGN_AFTER_DIGIT.sub(lambda sign: _AFTER_DIGIT[sign[0]], text)
        text = _RAISED_DEVIATION.sub(_lowered, text)
    text = _TYPED_ENVELOPE.sub(" Ⓔ", _PLUS_MINUS.sub("±", _SPACES.sub(" ", text)))
    return _LINE_ENDS.sub("\n", text).strip()


def _lowered(deviation: re.Match[str]) -> str:
    return " " + unicodedata.normalize("NFKC", deviation[0].replace("·", ".").replace("˙", ".")).replace("−", "-")
