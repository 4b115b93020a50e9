"""The systems of general tolerances. Each is data, and `rows_of` turns any of them into the same rows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache

from dimtol.model.callout import Side
from dimtol.model.general import Coarseness, Grade, Row, Scheme, Span, Subject
from dimtol.model.sheet import Units
from dimtol.standards.table import SizeRange, size_ranges

MINUTES_PER_DEGREE = 60


@dataclass(frozen=True)
class System:
    designations: tuple[str, ...]
    """The issuing body and the number under which it is cited, its own first."""
    size_classes: tuple[str, ...] = ()
    tables: Mapping[Subject, str] = field(default_factory=dict)
    form_classes: tuple[str, ...] = ()
    form_tables: Mapping[str, str] = field(default_factory=dict)
    """By geometric characteristic."""
    process: str = ""
    whole_width: bool = False
    """The table gives the zone's width, not the ± value."""
    sizes_only: bool = False
    confirmed: bool = True
    """More than one source agrees on its classes and values."""
    withdrawn: str = ""
    form_withdrawn: str = ""
    sister: str = ""
    """The standard for geometry that goes with one for sizes, or the reverse."""

    @property
    def name(self) -> str:
        return self.designations[0]

    @property
    def has_class_words(self) -> bool:
        return len(self.size_classes) == len(Coarseness) and not self.process


_ISO_2768 = System(
    ("ISO 2768", "ISO 22768", "IS 2102", "TS 1980"),
    size_classes=("f", "m", "c", "v"),
    tables={
        Subject.LINEAR: "iso2768_1_linear",
        Subject.CHAMFER: "iso2768_1_broken_edges",
        Subject.OUTER_RADIUS: "iso2768_1_broken_edges",
        Subject.ANGLE: "iso2768_1_angular_arcmin",
    },
    form_classes=("H", "K", "L"),
    form_tables={
        "straightness": "iso2768_2_straightness_flatness",
        "flatness": "iso2768_2_straightness_flatness",
        "perpendicularity": "iso2768_2_perpendicularity",
        "symmetry": "iso2768_2_symmetry",
        "circular_runout": "iso2768_2_runout",
    },
)
_GB_EDGES = dict.fromkeys((Subject.CHAMFER, Subject.RADIUS), "gbt1804_broken_edges")
_GB_TABLES = {Subject.LINEAR: "iso2768_1_linear", Subject.ANGLE: "iso2768_1_angular_arcmin", **_GB_EDGES}


def _older_tables(prefix: str) -> dict[Subject, str]:
    edges = dict.fromkeys((Subject.CHAMFER, Subject.RADIUS), f"{prefix}_radii_chamfers")
    return {Subject.LINEAR: f"{prefix}_linear", Subject.ANGLE: f"{prefix}_angular_arcmin", **edges}


HRN_CASTINGS = System(
    ("HRN M.A1.420", "JUS M.A1.420", "SRPS M.A1.420"),
    size_classes=("iron hand", "iron machine", "steel hand", "steel machine"),
    process="casting",
    confirmed=False,
)
ISO_8062 = System(
    ("ISO 8062", "GB/T 6414", "JIS 0403", "KS 0250"),
    size_classes=tuple(f"DCTG{grade}" for grade in range(1, 17)),
    tables={Subject.LINEAR: "iso8062_3_dctg"},
    process="casting",
    whole_width=True,
)
GOST_25670 = System(
    ("GOST 25670",),
    size_classes=("t1", "t2", "t3", "t4"),
    tables={Subject.LINEAR: "gost25670_linear"},
    confirmed=False,
    withdrawn="GOST 25670 was replaced by GOST 30893.1",
)
ISO_22081 = System(("ISO 22081",), sizes_only=True)

SYSTEMS: Mapping[str, System] = {
    system.name: system
    for system in (
        replace(_ISO_2768, form_withdrawn="ISO 2768-2 was withdrawn in 2021 and replaced by ISO 22081"),
        replace(_ISO_2768, designations=("JIS 0405", "JIS 0419")),
        replace(_ISO_2768, designations=("GOST 30893", "GOST 30893.1", "GOST 30893.2"), confirmed=False),
        System(("GB/T 1804",), _ISO_2768.size_classes, _GB_TABLES, sister="GB/T 1184"),
        System(
            ("GB/T 1184",),
            form_classes=_ISO_2768.form_classes,
            form_tables=_ISO_2768.form_tables,
            confirmed=False,
            sister="GB/T 1804",
        ),
        System(
            ("DIN 7168",),
            size_classes=("f", "m", "g", "sg"),
            tables=_older_tables("din7168"),
            form_classes=("R", "S", "T", "U"),
            confirmed=False,
            withdrawn="DIN 7168 is not for new designs; ISO 2768-1 took its place",
        ),
        System(
            ("HRN M.A1.410", "JUS M.A1.410", "SRPS M.A1.410"),
            size_classes=_ISO_2768.size_classes,
            tables=_older_tables("hrn_m_a1_410"),
            confirmed=False,
        ),
        System(("KS 0412",), _ISO_2768.size_classes, {Subject.LINEAR: "hrn_m_a1_410_linear"}, confirmed=False),
        System(
            ("ISO 13920", "GB/T 19804"),
            size_classes=("A", "B", "C", "D"),
            tables={Subject.LINEAR: "iso13920_linear", Subject.ANGLE: "iso13920_angular_arcmin"},
            form_classes=("E", "F", "G", "H"),
            form_tables=dict.fromkeys(("straightness", "flatness", "parallelism"), "iso13920_form"),
            process="welding",
        ),
        HRN_CASTINGS,
        ISO_8062,
        GOST_25670,
        ISO_22081,
    )
}
BY_DESIGNATION = {designation: system for system in SYSTEMS.values() for designation in system.designations}

PRINCIPLES = {
    **dict.fromkeys(("ISO 8015", "GB/T 4249", "JIS 0024"), "independency"),
    **dict.fromkeys(("DIN 7167", "ASME Y14.5", "ANSI Y14.5"), "envelope"),
}
EDGE_STANDARDS = frozenset({"ISO 13715", "DIN 6784", "JIS 0051", "GB/T 19096"})
OTHER_STANDARDS = EDGE_STANDARDS | frozenset(
    {f"ISO {number}" for number in (128, 129, 286, 965, 1101, 1302, 2692, 5456, 5459, 14405, 16016, 21920)}
    | {"GB/T 1182", "GB/T 1800", "JIS 0401", "GOST 25346", "GOST 25347", "GOST 24643", "BS 8888", "BS 308", "AS 1100"}
    # Gears, threads and bearings.
    | {"ISO 1328", "DIN 3961", "DIN 3962", "DIN 3967", "GB/T 10095", "GB/T 10095.1", "GOST 1643", "ISO 492"}
)
"""Those that title blocks cite beside the word "tolerances", and that give no general tolerance."""
WITHOUT_TABLES = {
    **dict.fromkeys(
        ("UNI 5307", "GOST 00022", "DIN 7184", "NS 1430", "SMS 715", "SFS 4011", "STAS 2300", "BS 4500"), ""
    ),
    **dict.fromkeys(("DIN 16742", "DIN 16901", "ISO 20457", "ISO 3302", "DIN 7715", "GB/T 14486"), "moulding"),
    **dict.fromkeys(("DIN 6930", "DIN 6935", "JIS 0408", "KS 0413", "GB/T 13914", "GB/T 15055"), "forming"),
    **dict.fromkeys(("ISO 9013", "DIN 2310", "JIS 0410", "JIS 0417", "GOST 14792"), "cutting"),
    **dict.fromkeys((*(f"DIN {number}" for number in range(1680, 1689)), "GOST 26645", "GOST 53464"), "casting"),
    **dict.fromkeys(("EN 10243", "DIN 7526", "GOST 7505", "GB/T 12362"), "forging"),
    "DIN 8570": "welding",
}
"""Standards for general tolerances whose tables dimtol does not have, each with its process."""
_ADOPTED = {"2768", "22768", "13920", "22081", "8062", "8015", "9013", "13715", "14405", "20457"}
"""Numbers of ISO that are the same standard under any national body."""
_SPELLINGS = {"GB": "GB/T", "GBT": "GB/T", "JISB": "JIS", "KSB": "KS", "IS0": "ISO", "ИСО": "ISO"}


def designation_of(issuer: str, number: str) -> str:
    """Return the name that the tables here have for a standard: `ISO 22768` for UNI EN 22768."""
    letters = "".join(filter(str.isalnum, issuer.upper()))
    return f"{'ISO' if number in _ADOPTED else _SPELLINGS.get(letters, letters)} {number.removesuffix('M')}"


def is_slip_for_iso_2768(designation: str) -> bool:
    """Return whether two digits are swapped, or one is mistyped."""
    number = designation.rpartition(" ")[2]
    return len(number) == 4 and (sorted(number) == sorted("2768") or sum(map(str.__eq__, number, "2768")) == 3)


def is_cited_bare(number: str) -> bool:
    """Return whether drafters cite a standard by this number alone."""
    return f"ISO {number}" in _ISO_2768.designations


_IT_TABLE = "iso286_it_grades_um"
_FIRST_GRADE_NOT_FOR_SMALL_SIZES = 14
"""ISO 286-1 does not use IT14 to IT18 up to 1 mm."""


@cache
def rows_of(scheme: Scheme) -> tuple[Row, ...]:
    """Everything that a note gives to sizes and angles."""
    rows = list(scheme.rows)
    for grade in scheme.grades:
        rows += _grade_rows(grade, scheme)
    if scheme.size_class and scheme.system == HRN_CASTINGS.name:
        rows += _casting_rows(*scheme.size_class.split())
    elif scheme.size_class:
        system = SYSTEMS[scheme.system]
        for subject, table in system.tables.items():
            if not scheme.grades or subject is Subject.ANGLE:
                divisor = MINUTES_PER_DEGREE if subject is Subject.ANGLE else 2 if system.whole_width else 1
                rows += _column(table, scheme.size_class, subject, divisor)
    # A table has no rows for holes, so a note that cites it for them means those for all sizes.
    for subject in scheme.only - {row.subject for row in rows} - {Subject.ANGLE, Subject.RADIUS, Subject.OUTER_RADIUS}:
        rows += [replace(row, subject=subject) for row in rows if row.subject is Subject.LINEAR]
    return tuple(row for row in rows if row.subject in scheme.only or not scheme.only)


def form_tolerances(scheme: Scheme) -> dict[str, list[tuple[SizeRange, Decimal]]]:
    """For each geometric characteristic, the zone's width in mm by the feature's length."""
    tables = SYSTEMS[scheme.system].form_tables if scheme.form_class else {}
    return {
        characteristic: [(row, Decimal(row.cells[scheme.form_class])) for row in size_ranges(table)]
        for characteristic, table in tables.items()
    }


def _cells(table: str, column: str) -> Iterator[tuple[Span, str, bool]]:
    """Each cell that is not blank, with its range and whether it is confirmed."""
    for index, row in enumerate(size_ranges(table)):
        if cell := row.cells.get(column):
            span = Span(row.over, row.up_to, with_low=index == 0)
            yield span, cell, column not in row.cells.get("unconfirmed", "").split()


def _column(table: str, column: str, subject: Subject, divisor: int = 1) -> Iterator[Row]:
    for span, cell, confirmed in _cells(table, column):
        half = Decimal(cell) / divisor
        yield Row(subject, half, -half, span, units=Units.MM, confirmed=confirmed)


def _casting_rows(metal: str, moulding: str) -> Iterator[Row]:
    yield from _column("hrn_m_a1_420_wall_thickness", f"{metal}_{moulding}", Subject.WALL)
    for side, name in ((Side.OUTER, "outer"), (Side.INNER, "inner"), (Side.NEITHER, "other")):
        for span, cell, confirmed in _cells(f"hrn_m_a1_420_cast_{metal}", f"{moulding}_{name}"):
            upper, lower = (cell[1:], f"-{cell[1:]}") if cell.startswith("±") else cell.split()
            yield Row(Subject.LINEAR, Decimal(upper), Decimal(lower), span, None, side, Units.MM, confirmed)


def _grade_rows(grade: Grade, scheme: Scheme) -> Iterator[Row]:
    # A lone ±IT14/2 is for every size, and HOLES H12 says by itself which side is meant.
    sides = {other.side for other in scheme.grades if other.subject is grade.subject}
    side = None if sides == {Side.NEITHER} or grade.subject in (Subject.HOLE, Subject.SHAFT) else grade.side
    for row in _halves(grade.name, SYSTEMS.get(scheme.system, GOST_25670)):
        shift = {Side.INNER: row.upper, Side.OUTER: row.lower}.get(grade.side, 0)
        yield replace(row, upper=row.upper + shift, lower=row.lower + shift, side=side, subject=grade.subject)


def _halves(grade: str, cited: System) -> list[Row]:
    """± half the width of a grade."""
    if grade in GOST_25670.size_classes:
        # GOST 30893.1 keeps the signs t1 to t4, for its classes f to v.
        system = cited if cited.name == "GOST 30893" else GOST_25670
        column = system.size_classes[GOST_25670.size_classes.index(grade)]
        return list(_column(system.tables[Subject.LINEAR], column, Subject.LINEAR))
    rows = list(_column(_IT_TABLE, grade, Subject.LINEAR, divisor=2000))
    if int(grade.removeprefix("IT")) >= _FIRST_GRADE_NOT_FOR_SMALL_SIZES:
        rows[0] = replace(rows[0], span=Span(Decimal(1), rows[0].span.high))
    return rows
