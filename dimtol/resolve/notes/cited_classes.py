"""Finds the tolerance classes that a note gives for the standard that it cites."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from dimtol.model.general import Coarseness, Flaw
from dimtol.notation.notes.terms import Citation
from dimtol.standards.general_systems import HRN_CASTINGS, ISO_8062, SYSTEMS, System

_TAKEN_AS_SAME = ("GB/T 19804", "GB/T 6414", "JIS 0403", "KS 0250")
"""That these have the classes of their ISO counterparts is unconfirmed."""
UNSEEN_MARK = "if one is marked in a way that dimtol cannot see, give it with --general"
_ENVELOPE = "E"


@dataclass(slots=True)
class Classes:
    system: System
    size: str = ""
    written: str = ""
    """The size class as the note spells it."""
    form: str = ""
    envelope: bool = False
    wrong: str = ""
    """Letters that are surely meant as a class, and are none of this system."""
    undecided: bool = False
    """Several size classes are offered, as on a form where one is to be ringed."""

    def take(self, letters: str) -> bool:
        """Fills the places that `m`, `mK` or `mKE` stand for, in any letter case. False if it cannot."""
        before = self.size, self.form, self.envelope
        if size := size_class(self.system, letters):
            self.undecided = self.size not in ("", size)
            self.size, self.written = size, letters
            return True
        parts = [letters[:2], *letters[2:]] if letters.lower().startswith("sg") else list(letters)
        if all(self._take_letter(part) for part in parts):
            return True
        self.size, self.form, self.envelope = before
        return False

    def _take_letter(self, letter: str) -> bool:
        if not self.size and (size := size_class(self.system, letter)):
            self.size = size
        elif not self.form and letter.upper() in self.system.form_classes:
            self.form = letter.upper()
        elif letter == _ENVELOPE and (self.size or self.form) and not self.system.process:
            self.envelope = True
        else:
            return False
        return True

    def name(self, standard: str) -> str:
        if self.system in (ISO_8062, HRN_CASTINGS):
            return f"{standard} {self.written or self.wrong}".strip()
        classes = self.wrong if not self.size + self.form else self.size + self.form
        return "-".join(filter(None, (standard, classes, _ENVELOPE * self.envelope)))


def size_class(system: System, name: str) -> str | None:
    """The system's own name for a class that is written as letters in any case, or as a word."""
    if isinstance(name, Coarseness):
        return system.size_classes[list(Coarseness).index(name)] if system.has_class_words else None
    wanted = f"DCTG{name[2:]}" if name.startswith("CT") else name
    return next((known for known in system.size_classes if known.lower() == wanted.lower()), None)


def classes_of(citation: Citation, system: System, nearby: Iterable[Sequence[str]], casting: str) -> Classes:
    """`nearby` holds the class names beside the citation, then those further off; the first that decides wins."""
    classes = Classes(system)
    hyphened = False
    for written in citation.classes:
        if hyphened and not written.hyphened and len(written.name) < 3 and size_class(system, written.name):
            break
        hyphened = hyphened or written.hyphened
        if not classes.take(written.name):
            classes.wrong = written.name if written.hyphened else ""
        if classes.wrong or classes.undecided:
            break
    if classes.wrong and not classes.size and size_class(system, classes.wrong[0]):
        _keep_size_class(classes)
    for names in nearby:
        if not (classes.size or classes.form or classes.wrong):
            _take_loose(classes, names, casting)
    if classes.undecided:
        return Classes(system, undecided=True)
    return classes


def _keep_size_class(classes: Classes) -> None:
    """Of `mX` the m is still good; of `fm` neither is."""
    if not size_class(classes.system, classes.wrong[1:]):
        classes.take(classes.wrong[0])
        classes.wrong = classes.wrong[1:]


def _take_loose(classes: Classes, names: Sequence[str], casting: str) -> None:
    if classes.system is HRN_CASTINGS:
        written = [
            choice for choice in HRN_CASTINGS.size_classes if set(choice.split()) <= set(" ".join(names).split())
        ]
        names = written or [casting]
    for name in names:
        if classes.system is ISO_8062 and name.startswith(("CT", "DCTG")) and not size_class(ISO_8062, name):
            classes.wrong = name
        elif name and not classes.undecided:
            classes.take(name)


def is_confirmed(system: System, citation: Citation) -> bool:
    return system.confirmed and citation.designation not in _TAKEN_AS_SAME


def class_flaw(classes: Classes, citation: Citation) -> tuple[Flaw | None, str]:
    system, standard = classes.system, citation.name
    if classes.wrong:
        problem = f"{standard} has no class {classes.wrong}; it has {_choices(system)}"
        meant = Classes(SYSTEMS.get(system.sister, system))
        borrowed = bool(system.sister) and meant.take(classes.wrong)
        if borrowed:
            problem += f" (the class belongs in {meant.name(system.sister)})"
        # GB/T 1804-mK is slack, but clear.
        certain = is_confirmed(system, citation) and not (borrowed and classes.size)
        return Flaw.WRONG_CLASS if certain else Flaw.DOUBTFUL_CLASS, problem
    if system.size_classes + system.form_classes and not classes.size + classes.form:
        if system is HRN_CASTINGS:
            return Flaw.NO_CLASS, f"{standard} needs the metal and the moulding; set general.casting in dimtol.toml"
        if classes.undecided:
            return Flaw.NO_CLASS, f"{standard} is cited with more than one class; {UNSEEN_MARK}"
        return Flaw.NO_CLASS, f"{standard} is cited with no class; it has {_choices(system)}"
    return None, ""


def _choices(system: System) -> str:
    if system is ISO_8062:
        return "DCTG 1 to DCTG 16"
    kinds = (system.size_classes, "sizes"), (system.form_classes, "geometry")
    return " and ".join(f"{', '.join(classes)} for {kind}" for classes, kind in kinds if classes)
