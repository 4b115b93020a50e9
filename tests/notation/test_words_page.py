"""Runs the example in docs/words.md."""

import re
from pathlib import Path

from dimtol import resolve_callouts
from dimtol.notation.words import shipped_words

PAGE = (Path(__file__).parents[2] / "docs" / "words.md").read_text(encoding="utf-8")


def test_the_added_words_are_read_as_the_page_says(tmp_path, monkeypatch):
    rows = re.findall(r"^\| `(.*?)` \| (.*) \|$", PAGE, re.MULTILINE)
    texts = [text for text, _ in rows]
    monkeypatch.chdir(tmp_path)
    assert not any(size.sure for result in resolve_callouts(texts) for size in result.characteristics)
    (tmp_path / "dimtol.toml").write_text(PAGE.split("```")[1].removeprefix("toml"), encoding="utf-8")
    results = resolve_callouts(texts)
    read = ["; ".join(f"`{size.text}`" for size in result.characteristics if size.sure) for result in results]
    assert read == [expected for _, expected in rows] != []


def test_the_page_names_only_meanings_that_exist():
    names = re.findall(r"^\| ([a-z, ]+) \|", PAGE, re.MULTILINE)
    assert {"harmless"} < set(", ".join(names).split(", ")) <= set(shipped_words()["sizes"]["en"])
