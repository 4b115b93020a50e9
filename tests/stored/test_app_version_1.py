"""The note that the app keeps in each review's folder. `app_v1/` is never written again."""

import json
from dataclasses import asdict
from pathlib import Path

from dimtol.app.reviews import Reviews


def test_it_opens_whole():
    (review,) = Reviews(Path(__file__).parent / "app_v1")
    assert {"version": 1} | asdict(review.note) == json.loads((review.folder / "app.json").read_bytes())


def test_a_damaged_note_does_not_hide_its_review(tmp_path):
    (tmp_path / "Pump").mkdir()
    (tmp_path / "Pump/app.json").write_text('{"version": 1, "title": 7')
    assert [review.note.title for review in Reviews(tmp_path)] == ["Pump"]
