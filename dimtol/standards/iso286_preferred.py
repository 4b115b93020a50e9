"""The classes and fits to choose first: those of ISO 286-1:2010, of ASME B4.2 and of older European practice."""

from functools import cache

from dimtol.standards.table import rows

_USUAL_GRADES = {
    "A B C a b c": range(9, 14),
    "D E F G d e f": range(5, 15),
    "H JS js g": range(4, 15),
    "h": range(4, 17),
    "J K M N P R S T U j p r s t u v y z za zb zc cd ef fg": range(5, 10),
    "k m n": range(4, 10),
}


@cache
def preferred_fits() -> dict[tuple[str, str], bool]:
    """Each hole and shaft class, with whether ISO 286-1 marks the pair as a first choice (from one source)."""
    return {
        (row["hole"], row["shaft"]): row["first_choice_unconfirmed"] == "yes" for row in rows("iso286_preferred_fits")
    }


@cache
def _preferred_classes() -> frozenset[str]:
    return frozenset(row["class"] for row in rows("iso286_preferred_classes")).union(*preferred_fits())


def is_preferred_class(tolerance_class: str) -> bool:
    return tolerance_class in _preferred_classes()


def is_preferred_fit(hole: str, shaft: str) -> bool:
    return (hole, shaft) in preferred_fits()


def is_usual_class(name: str) -> bool:
    """Tell whether designers use this class. The others are more often labels, materials and ratings."""
    letters = name.rstrip("0123456789")
    grade = int(name[len(letters) :][:3] or 0)
    return any(letters in group.split() and grade in grades for group, grades in _USUAL_GRADES.items())
