"""The record of decisions as the pages carry it: two blocks of JSON, which `templates/record.js` reads."""

import hashlib
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from dimtol.model.results import DrawingResult, Finding
from dimtol.report.entries import entries

VERSION = 1
"""Of the decisions file."""
DECISIONS_BLOCK, DRAWINGS_BLOCK = "decisions", "drawings"
Json = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Record:
    decisions: Sequence[Json] = ()
    """As `config.decisions` describes them."""
    stores: Mapping[str, Sequence[Json]] = field(default_factory=dict)
    """By a drawing's name: where a browser may hold what was entered on its earlier pages."""


def name_of(result: DrawingResult) -> str:
    """Return the name by which decisions know a drawing."""
    return unicodedata.normalize("NFC", result.name or result.path)


def finding_key(finding: Finding) -> str:
    """Return a digest of the rule and the texts. Messages, numbers and handles change from one run to the next."""
    texts = sorted("".join(unicodedata.normalize("NFC", text).split()) for text in finding.subjects)
    return _digest(json.dumps([finding.rule, texts]))


def finding_references(findings: Sequence[Finding]) -> list[Json]:
    """Return what a decision holds about each finding. Twins share a key, and `where` tells them apart."""
    keys = list(map(finding_key, findings))
    counts = Counter(keys)
    return [
        {
            "key": key,
            "where": " ".join(map(str, finding.characteristics or finding.handles)),
            "twin": counts[key] > 1,
            "rule": finding.rule,
            "subjects": sorted(finding.subjects),
            "message": finding.message,
        }
        for key, finding in zip(keys, findings, strict=True)
    ]


def first_format_key(name: str, checksum: int | None, findings: Iterable[Finding]) -> str:
    """Return the key under which the pages of dimtol 0.1 kept ticks and a sign-off in the browser."""
    return "dimtol.1." + _digest(ascii((name, checksum, [(finding.rule, finding.message) for finding in findings])))


def record_blocks(results: Sequence[DrawingResult], record: Record) -> Markup:
    names = set(map(name_of, results))
    decisions = [entry for entry in record.decisions if len(results) != 1 or entry["drawing"] in names]
    drawings = [_drawing(result, record) for result in results if not result.error]
    return Markup(_block(DECISIONS_BLOCK, document(decisions)) + "\n" + _block(DRAWINGS_BLOCK, drawings))


def document(decisions: Sequence[Json]) -> Json:
    return {"version": VERSION, "decisions": list(decisions)}


def read_block(page: bytes, name: str) -> Any:
    """Return the value of a page's block, or None if it has none."""
    match = _block_pattern(name).search(page)
    try:
        return json.loads(match[1]) if match else None
    except ValueError:
        return None


def with_decisions(page: bytes, decisions: Sequence[Json]) -> bytes:
    """Return a page that was written earlier, with other decisions in it."""
    block = _block(DECISIONS_BLOCK, document(decisions)).encode()
    return _block_pattern(DECISIONS_BLOCK).sub(lambda match: block, page, count=1)


def _drawing(result: DrawingResult, record: Record) -> Json:
    name = name_of(result)
    own = f"dimtol.2.{_digest(ascii((name, result.sha256)))}"
    # The key is the same as in dimtol 0.1 as long as no message was reworded.
    first = first_format_key(result.name or result.path, result.checksum, result.findings)
    stores = {own: {"key": own}, first: {"key": first, "sha256": result.sha256}}
    for store in record.stores.get(name, ()):
        stores.setdefault(store["key"], store)
    rows = {found.number: entry.finding.number for entry in entries(result.findings) for found in entry.folded}
    return {
        "name": name,
        "sha256": result.sha256,
        "stores": list(stores.values()),
        "findings": [
            {
                "number": finding.number,
                "folded": rows.get(finding.number),
                "severity": finding.severity,
                "reference": reference,
            }
            for finding, reference in zip(result.findings, finding_references(result.findings), strict=True)
        ],
        "baseline": [
            {"rule": found.rule, "subjects": sorted(found.subjects), "reason": found.reason, "message": found.message}
            for found in result.accepted
        ],
    }


def _block(name: str, value: object) -> str:
    """No `<` is left in it, so no text can end the element."""
    text = json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>'


def _block_pattern(name: str) -> re.Pattern[bytes]:
    return re.compile(f'<script type="application/json" id="{name}">([^<]*)</script>'.encode())


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("ascii")).hexdigest()[:20]
