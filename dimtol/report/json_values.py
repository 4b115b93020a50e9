"""The values that the JSON documents are made of, as `schema.json` describes them."""

import json
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache
from typing import Any

from dimtol.model.frame import Frame
from dimtol.model.general import GeneralNote
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.results import Characteristic, Finding
from dimtol.model.size import Fit, Size, Zone
from dimtol.report.lines import CONTROLS

SCHEMA_VERSION = 1
_COORDINATE_DECIMALS = 4
Json = dict[str, Any]
_split = cache(str.split)  # The same strings are hashed once, and their attributes found at once.


def document(key: str, items: Iterable[Json], **more: object) -> Iterator[bytes]:
    yield f'{{"schema": {SCHEMA_VERSION}, "{key}": ['.encode()
    for index, item in enumerate(items):
        yield f"{',' if index else ''}\n{_dumped(item)}".encode()
    yield ("]" + "".join(f',\n"{name}": {_dumped(value)}' for name, value in more.items()) + "}\n").encode()


def _dumped(value: object) -> str:
    """JSON allows some controls to stand bare, but it is often printed to a terminal."""
    return CONTROLS.sub(_escape, json.dumps(value, ensure_ascii=False, default=_number))


def _escape(match: re.Match[str]) -> str:
    return "\\ufffd" if "\ud800" <= match[0] <= "\udfff" else f"\\u{ord(match[0]):04x}"


def _number(value: Decimal) -> int | float:
    """A float prints back the same digits, up to fifteen of them."""
    return int(value) if value == value.to_integral_value() else float(value)


def attributes(item: object, names: str) -> Json:
    return {name: getattr(item, name) for name in _split(names)}


def place_json(location: Location) -> Json:
    if not location.placed:
        return {"handles": location.handles, "layout": location.layout or None, "x": None, "y": None, "zone": None}
    x, y = (round(value, _COORDINATE_DECIMALS) + 0.0 for value in (location.x, location.y))  # + 0.0 unsigns a zero
    return {"handles": location.handles, "layout": location.layout, "x": x, "y": y, "zone": location.zone}


def note_json(note: GeneralNote) -> Json:
    about = {"in_force": note.in_force, "process": note.process or None, "problem": note.problem or None}
    return {"text": note.text} | place_json(note.location) | about


def finding_json(finding: Finding) -> Json:
    places = [{"text": text} | place_json(at) for text, at in zip(finding.subjects, finding.locations, strict=False)]
    about = attributes(finding, "rule severity handles message characteristics")
    return {"number": finding.number or None} | about | {"locations": places}


def characteristic_json(item: Characteristic) -> Json:
    common = {"number": item.number} | place_json(item.location) | attributes(item, "text kind count note origin sure")
    return common | (_frame(item) if isinstance(item, Frame) else _size(item))


def requirement_json(item: Requirement) -> Json:
    json = attributes(item, "number kind") | place_json(item.location) | {"text": item.text}
    return json | (attributes(item, "parameter value general") if item.kind is RequirementKind.TEXTURE else {})


def _size(size: Size) -> Json:
    json = attributes(size, "nominal lower_limit upper_limit lower_deviation upper_deviation source")
    json |= attributes(size, "tolerance_class equal_class maximum_material_size least_material_size")
    json |= {"side": size.side, "doubt": size.doubt or None, "envelope": size.callout.envelope}
    if size.fit:
        json |= fit_json(size.fit)
    if size.thread:
        lower, upper = size.thread.pitch_diameter_limits or (None, None)
        limits = {"pitch_diameter_lower_limit": lower, "pitch_diameter_upper_limit": upper}
        json["thread"] = attributes(size.thread, "designation tolerance_class pitch") | limits
    return json


def fit_json(fit: Fit) -> Json:
    return {
        "hole": _zone(fit.hole),
        "shaft": _zone(fit.shaft),
        "fit": attributes(fit, "kind min_clearance max_clearance mean_clearance tolerance basis preferred"),
    }


def _zone(zone: Zone) -> Json:
    """A member without a class has an empty one, so that two classes can always be joined to a name."""
    limits = attributes(zone, "nominal lower_limit upper_limit lower_deviation upper_deviation")
    return {"tolerance_class": zone.tolerance_class or ""} | limits


def _frame(frame: Frame) -> Json:
    return {
        **attributes(frame, "characteristic tolerance diameter_zone spherical_zone modifiers datums datum_modifiers"),
        **attributes(frame, "projected_length composite tied_to max_tolerance virtual_size"),
        "per": frame.per or None,
    }
