"""Fuzzes one stage with atheris. Anything but dimtol's own error is a find: make it a test.

pip install atheris
python tests/fuzz/run.py records|text|grammars|words CORPUS_FOLDER [-max_total_time=240] [-timeout=20]

A find is saved in the working folder. Give its name in place of the corpus to run it again.
"""

import sys
import tomllib
from contextlib import suppress
from pathlib import Path

import atheris

sys.path.append(str(Path(__file__).parents[1]))

with atheris.instrument_imports(include=["dimtol"]):
    import seeds

    from dimtol.dxf.format_codes import decode_typed, mtext_lines
    from dimtol.dxf.reading.sheet_reader import read_sheet
    from dimtol.dxf.reading.text_entities import Anchor, set_lines
    from dimtol.dxf.records import RecordIndex
    from dimtol.model.errors import DimtolError
    from dimtol.model.general import GeneralSettings
    from dimtol.model.settings import Settings
    from dimtol.notation.words import shipped_words, word_sections
    from dimtol.pipeline import check_sheet
    from dimtol.typed_callouts import resolve_typed

# Coverage cannot see into a regular expression, so each byte stands for a piece that the lexers know.
CODES = [
    *"\\{};^/#~|xX.,-+ 0159",
    "\\S",
    "\\H",
    "\\W",
    "\\f",
    "\\P",
    "\\L",
    "\\U+",
    "\\M+5",
    "%%",
    "%%v",
    "D800",
    "gdt",
]
WORDS = [
    *"0123456789.,-+±/^~()[]⟦⟧|Ø°'\"×xXRMC□⌴↧⌖⏥⟂◎ⓂⓁⓅⒺⓊAB:;<>≥=? \n",
    *("00", "3150", "H7", "g6", "js", "ZC", "6H", "IT", "t2", "min", "MAX", "REF", "DIA", "THRU", "UNC", "CZ", "mm"),
    *("hole ", "shaft ", "ISO 2768", "ISO 13920", "ISO 8062", "DIN 7168", "GB/T 1804", "CT", "mK", "fein", ".XX"),
    *("ANGLES", "TWO PLACE", "over", "up to", "TOLERANCES "),
    *("DEEP", "CBORE ", "SLOT ", "HOLES", "TO ", "FROM ", "KNURL ", "DIN 509", "STI", "NPT", "Tr", "RC4", "L0", "THOU"),
    *(
        "PITCH",
        "NOTE ",
        "HRC",
        "TYP",
        "xyzzy",
        "深",
        "以下",
        "キリ",
        "*",
        "#",
        "①",
        "1/2",
        "Mindestgewindetiefe",
        "P",
        "G",
    ),
]


def spelled(data, pieces):
    return "".join(pieces[byte % len(pieces)] for byte in data)


def records(data):
    """The whole check, line work included."""
    with suppress(DimtolError):
        sheet = read_sheet(RecordIndex(data))
        for layout in sheet.layouts:
            sheet.geometry.strokes(layout)
            sheet.geometry.hatches(layout)
        check_sheet(sheet, Settings())


def mutated(data, most, seed):
    return seeds.damaged(data, seed)[:most] if seed % 4 else atheris.Mutate(data, most)


def text(data):
    for raw in (spelled(data, CODES), data.decode("utf-8", "replace")):
        decode_typed(raw).encode("utf-8")
        set_lines(mtext_lines(raw), 1.0, Anchor((0.0, 0.0), column_width=5.0))


def grammars(data):
    """As a size, a frame and a general note."""
    words = spelled(data, WORDS)
    list(resolve_typed([words, f"⌖|{words}"], Settings(general=GeneralSettings(default="ISO 2768-mK"))))
    with suppress(DimtolError):
        list(resolve_typed(["12.50", "45°"], Settings(general=GeneralSettings(default=words))))


def words(data):
    """A word file: as it is loaded, and as a company's words in the callouts that they are then part of."""
    text = data.decode("utf-8", "replace")
    with suppress(DimtolError, tomllib.TOMLDecodeError):
        word_sections(tomllib.loads(text))
    meanings = sorted(shipped_words()["sizes"]["en"])
    word, meaning = text[1:], meanings[sum(data[:1]) % len(meanings)]
    with suppress(DimtolError):
        word_sections({"sizes": {meaning: [word]}})
        settings = Settings(words=(("sizes", meaning, (word,)),))
        list(resolve_typed([f"25 {word}", f"{word} 4 M6 {word}12", f"Ø5 ±2{word}"], settings))


if __name__ == "__main__":
    targets = {target.__name__: target for target in (records, text, grammars, words)}
    if len(sys.argv) < 3 or sys.argv[1] not in targets:
        sys.exit(__doc__)
    target = targets[sys.argv.pop(1)]
    corpus = Path(sys.argv[1])
    if not corpus.exists():
        corpus.mkdir()
        for number, drawing in enumerate(seeds.drawings() if target is records else ()):
            (corpus / f"{number}.dxf").write_bytes(drawing)
    atheris.Setup(sys.argv, target, **({"custom_mutator": mutated} if target is records else {}))
    atheris.Fuzz()
