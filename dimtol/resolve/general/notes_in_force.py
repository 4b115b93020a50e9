"""Decides which of a drawing's notes are in force, and what follows from them."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from dimtol.model.general import Flaw, GeneralNote, GeneralSettings, GeneralTolerances, Process, Scheme, Subject
from dimtol.model.numbers import plain
from dimtol.notation.normalise import normalise
from dimtol.standards.general_systems import ISO_22081, SYSTEMS, form_tolerances, rows_of

_LONGEST_QUOTE = 80
_SIDED = {Subject.HOLE, Subject.SHAFT}


def gives_lengths(note: GeneralNote) -> bool:
    scheme = note.scheme
    return bool(scheme and not scheme.footnote and any(row.subject is Subject.LINEAR for row in rows_of(scheme)))


def is_for_sizes(note: GeneralNote) -> bool:
    """Whether it settles the limits of all lengths, or would if it could be used."""
    scope = note.scheme or note.doubts
    if scope and (scope.footnote or (scope.only and Subject.LINEAR not in scope.only)):
        return False
    if note.scheme:
        return gives_lengths(note) or note.standard == ISO_22081.name or bool(note.scheme.exemption)
    return note.standard not in SYSTEMS or bool(SYSTEMS[note.standard].size_classes)


def excerpt(note: GeneralNote) -> str:
    return note.text if len(note.text) <= _LONGEST_QUOTE else f"{note.text[:_LONGEST_QUOTE].rstrip()}…"


def company_table(text: str, settings: GeneralSettings) -> Scheme | None:
    """The table whose name the text holds, however it is spaced. `WN 100-f` goes before `WN 100`."""
    for table in sorted(settings.tables, key=lambda table: -len(table.name)):
        name = r"[\W_]*".join(re.findall(r"[^\W\d_]+|\d+", normalise(table.name)))
        if re.search(rf"(?<![A-Za-z\d]){name}(?![A-Za-z\d])", normalise(text), re.IGNORECASE):
            return table
    return None


def in_force(notes: Sequence[GeneralNote], wanted: Process) -> tuple[GeneralNote, ...]:
    """The notes, marked. One that names no process holds unless the wanted process has its own."""
    usable = [note for note in notes if note.scheme]
    # A note that cannot be read still keeps the notes for other processes from standing in for it.
    for_lengths = {note.process for note in notes if is_for_sizes(note)}
    process: str = wanted
    if len(for_lengths) == 1 and for_lengths.isdisjoint({"", Process.UNMACHINED}):
        process = for_lengths.pop()
    elif not for_lengths and len({note.process for note in usable} - {""}) == 1:
        process = max(note.process for note in usable)
    has_own = any(note.process == process and is_for_sizes(note) for note in notes)

    def holds(note: GeneralNote) -> bool:
        return note.process == process or (not note.process and not (has_own and gives_lengths(note)))

    def marked(note: GeneralNote) -> GeneralNote:
        # Words that are not understood may be for any process.
        doubts = note.doubts if note.process in ("", process) else None
        return replace(note, in_force=bool(note.scheme) and holds(note) and not _is_denied(note, notes), doubts=doubts)

    return tuple(map(marked, notes))


def _is_denied(note: GeneralNote, notes: Sequence[GeneralNote]) -> bool:
    """`ISO 2768-m does not apply` sets that class aside, and `ISO 2768 does not apply` every class."""
    return any(
        other.flaw is Flaw.DENIED
        and other.standard == note.standard
        and other.process in ("", note.process)
        and (not other.denies or not note.scheme or other.denies == note.scheme.size_class)
        for other in notes
    )


def tolerances_of(notes: Sequence[GeneralNote], principles: Collection[str]) -> GeneralTolerances:
    schemes = list(dict.fromkeys(note.scheme for note in notes if note.in_force and note.scheme))
    return GeneralTolerances(
        tuple(notes),
        # ISO 8015 is often cited together with the Ⓔ that sets its default aside.
        principle="envelope" if "envelope" in principles else next(iter(principles), None),
        geometric=tuple(dict.fromkeys(sentence for scheme in schemes for sentence in _geometric(scheme))),
        by_side=any(row.side or row.subject in _SIDED for scheme in schemes for row in rows_of(scheme))
        or any(_SIDED & scheme.but for scheme in schemes),
    )


def _geometric(scheme: Scheme) -> Iterator[str]:
    tables = form_tolerances(scheme)
    if scheme.form_class and not tables:
        yield f"dimtol has no table for the geometric class {scheme.form_class} ({scheme.name})."
    alike: dict[str, list[str]] = {}
    for characteristic, rows in tables.items():
        values = ", ".join(f"{plain(width)} {row if row.up_to or row.over else ''}".strip() for row, width in rows)
        alike.setdefault(values, []).append(characteristic.replace("_", " ").replace("runout", "run-out"))
    for values, names in alike.items():
        named = " and ".join(filter(None, (", ".join(names[:-1]), names[-1]))).capitalize()
        yield f"{named}{_MEASURED_BY.get(names[0], '')}, in mm: {values} ({scheme.name})."
    if "circular_runout" in tables:
        run_out: Decimal = tables["circular_runout"][0][1]
        yield f"Circularity: the diameter's tolerance, and at most {plain(run_out)} mm ({scheme.name})."
        yield f"Parallelism: the size's tolerance or the flatness, whichever is larger ({scheme.name})."


_MEASURED_BY = {
    "straightness": " by the longer side",
    "perpendicularity": " by the shorter side",
    "symmetry": " by the shorter feature",
}
