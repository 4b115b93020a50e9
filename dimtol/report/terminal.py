"""What each command shows as text."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from dimtol.model.callout import Kind
from dimtol.model.frame import Frame
from dimtol.model.numbers import places, plain
from dimtol.model.results import (
    NOT_REACHED,
    CalloutResult,
    Characteristic,
    DrawingResult,
    Finding,
    Report,
    RuleInfo,
    Severity,
)
from dimtol.model.size import Fit, Size
from dimtol.report.changes_text import comparison_summary
from dimtol.report.entries import entries
from dimtol.report.lines import Line, Span, counted, table
from dimtol.report.wording import aligned, limits, members, merits, notes_in_force, origin, place, play, requirement

_STYLES = {Severity.ERROR: "bold red", Severity.WARNING: "yellow", Severity.INFO: "cyan"}
_PLACES_SHOWN = 3
_LIMIT_HEADS = ("Requirement", "Lower", "Upper", "Deviations", "From")


def findings(report: Report) -> Iterator[Line]:
    for result in report.drawings:
        if result.findings:
            yield Line(Span(result.path, "bold"))
            for entry in entries(result.findings):
                yield from _finding(entry.finding, f"{entry.finding.number:>3}  ", ", ".join(entry.rules))
            yield Line()


def overview(report: Report) -> Iterator[Line]:
    """A line for each drawing that has findings."""
    for result in report.drawings:
        if result.findings:
            yield Line(Span(result.path, "bold"), ": ", *_tally(_shown(result)))


def characteristics(report: Report) -> Iterator[Line]:
    for result in report.drawings:
        if not result.error:
            yield Line(Span(result.path, "bold"), Span(f"  {_facts(result)}", "dim"), hang=1)
            rows = [
                (f"{item.number:>3}" if index == 0 else "", *row)
                for item in result.characteristics
                for index, row in enumerate(_limit_rows(item))
            ]
            yield from table(("No.", *_LIMIT_HEADS), rows) if rows else ()
            yield Line()


def changes(report: Report) -> Iterator[Line]:
    for result in report.drawings:
        if result.changes and not result.output_errors:
            yield Line(Span(result.path, "bold"))
            for change in result.changes:
                where = Span(f"  at {place(change.location)}" if change.location.layout else "", "dim")
                yield Line(Span(f"  {change.action:<9}  ", "green"), change.text, where, hang=1)
            yield Line()


def problems(report: Report) -> Iterator[Line]:
    """All that went wrong beside the findings, a line each."""
    for notice in report.notices:
        yield note(notice)
    for result in report.drawings:
        yield from (note(f"{result.path}: {notice}") for notice in result.notices)
        for error in (result.error, *result.output_errors):
            if error and error != NOT_REACHED:
                yield failure(f"{result.path}: {error}")
    yield from map(failure, report.output_errors)
    for entry in report.stale:
        about = f" on {', '.join(dict.fromkeys(entry.subjects))}" if entry.subjects else ""
        yield _labelled("stale", "yellow", f"{entry.drawing}: the baseline accepts {entry.rule}{about}, which is gone.")


def not_listed(report: Report) -> Iterator[Line]:
    for result in report.drawings:
        if unread := result.callouts_found - result.callouts_read:
            message = f'{counted(unread, "callout")} could not be read; "dimtol check" shows where.'
            yield note(f"{result.path}: {message}")


def note(message: str) -> Line:
    return _labelled("note", "cyan", message)


def failure(message: str) -> Line:
    return _labelled("error", "bold red", message)


def summary(report: Report) -> Iterator[Line]:
    checked = [result for result in report.drawings if not result.error]
    if checked:
        tally = _tally(finding for result in checked for finding in _shown(result))
        read, of = sum(result.callouts_read for result in checked), sum(result.callouts_found for result in checked)
        unsure = sum(isinstance(item, Size) and not item.sure for each in checked for item in each.characteristics)
        counts = f". {read} of {counted(of, 'callout')} read{f', {unsure} of them unsure' * bool(unsure)}."
        yield Line(f"{counted(len(checked), 'drawing')} checked: ", *tally, counts)
    yield from comparison_summary(report)
    if accepted := sum(len(result.accepted) for result in checked):
        yield Line(f"{counted(accepted, 'finding')} accepted by the baseline.")
    if stale := len(report.stale):
        yield Line(f"{counted(stale, 'stale entry', 'stale entries')} in the baseline; see --update-baseline.")
    if unread := sum(result.error not in (None, NOT_REACHED) for result in report.drawings):
        yield Line(Span(f"{counted(unread, 'input')} could not be read.", "bold red"))
    errors = (*report.output_errors, *(error for result in checked for error in result.output_errors))
    if any(error != NOT_REACHED for error in errors):
        yield Line(Span("Some output could not be written.", "bold red"))
    if left := sum(NOT_REACHED in (result.error, *result.output_errors) for result in report.drawings):
        yield Line(Span(f"Interrupted: {counted(left, 'drawing')} not done.", "bold red"))


def callouts(results: Iterable[CalloutResult]) -> Iterator[Line]:
    for index, result in enumerate(results):
        if index:
            yield Line()
        for item in result.characteristics:
            yield Line(Span(requirement(item), "bold"))
            yield from table((), _frame_details(item) if isinstance(item, Frame) else _size_details(item), "  ")
        if not result.characteristics:
            yield Line(Span(result.input, "bold"))
        for finding in result.findings:
            yield from _finding(finding, "  ", finding.rule)


def fits(found: Sequence[Fit]) -> Iterator[Line]:
    rows = []
    for fit in found:
        name = "/".join(zone.tolerance_class or "given" for zone in (fit.hole, fit.shaft))
        hole, shaft = (limits(zone)[2] for zone in (fit.hole, fit.shaft))
        rows.append([Span(name, "bold"), Span(hole), Span(shaft), Span(play(fit)), Span(", ".join(merits(fit)))])
    return table(("Fit", "Hole", "Shaft", "Gives", ""), rows)


def rules(described: Sequence[RuleInfo]) -> Iterator[Line]:
    width = max(len(rule.name) for rule in described) + 2
    for family, group in groupby(described, key=lambda rule: rule.family):
        yield Line(Span(family, "bold"))
        for rule in group:
            yield Line(f"  {rule.name:<{width}}", _severity(rule.severity), rule.summary, hang=2)
        yield Line()


def explanation(rule: RuleInfo) -> Iterator[Line]:
    yield Line(Span(rule.name, "bold"), "  ", _severity(rule.severity))
    for paragraph in rule.explanation.split("\n\n"):
        is_example = paragraph.startswith(("Bad:", "Good:", " "))
        yield Line()
        yield from map(Line, paragraph.splitlines() if is_example else [" ".join(paragraph.split())])


def _shown(result: DrawingResult) -> list[Finding]:
    return [entry.finding for entry in entries(result.findings)]


def _tally(found: Iterable[Finding]) -> list[Span | str]:
    counts = Counter(finding.severity for finding in found)
    spans: list[Span | str] = []
    for severity in filter(counts.get, Severity):
        plural = "info" if severity is Severity.INFO else ""
        spans += [", ", Span(counted(counts[severity], severity, plural), _STYLES[severity])]
    return spans[1:] or [Span("no findings", "green")]


def _labelled(label: str, style: str, message: str) -> Line:
    return Line(Span(f"{label}: ", style), message, hang=1)


def _severity(severity: Severity) -> Span:
    return Span(f"{severity:<9}", _STYLES[severity])


def _finding(finding: Finding, lead: str, rules: str) -> Iterator[Line]:
    first, *more = finding.message.split("\n")
    indent = " " * (len(lead) + len(_severity(finding.severity).raw))
    yield Line(Span(lead, "dim"), _severity(finding.severity), first, hang=2)
    yield from (Line(indent, line, hang=1) for line in more)
    where = "; ".join(map(place, finding.locations[:_PLACES_SHOWN]))
    if len(finding.locations) > _PLACES_SHOWN:
        where += f"; and {len(finding.locations) - _PLACES_SHOWN} more"
    yield Line(indent, Span(f"{rules}{where and ' at '}{where}", "dim"), hang=1)


def _facts(result: DrawingResult) -> str:
    read = f"{result.callouts_read} of {counted(result.callouts_found, 'callout')} read"
    return "; ".join([str(result.units), *(notes_in_force(result) or ["no general tolerance"]), read])


def _limit_rows(item: Characteristic) -> Iterator[tuple[str, ...]]:
    if isinstance(item, Frame):
        lower, upper = ("", "") if item.tolerance is None else ("0", plain(item.tolerance))
        yield requirement(item), lower, upper, "", f"{item.name}, {item.origin}"
    elif item.fit:
        yield requirement(item), "", "", "", f"{item.origin}; {play(item.fit)}"
        for label, zone in members(item.fit):
            yield f"  {label}", *limits(zone), ""
    else:
        yield requirement(item), *limits(item), origin(item)


def _size_details(size: Size) -> list[tuple[str, str]]:
    details = []
    if fit := size.fit:
        for label, zone in members(fit):
            details.append((label, "{} to {}  ({})".format(*limits(zone))))
        details += [
            (f"{fit.kind} fit", ", ".join([play(fit), *merits(fit)])),
            ("mean", f"{'interference' if fit.mean_clearance < 0 else 'clearance'} {plain(abs(fit.mean_clearance))}"),
            ("fit tolerance", plain(fit.tolerance)),
        ]
    lower, upper, deviations = limits(size)
    if lower or upper:
        span = f"{lower} to {upper}" if lower and upper else f"at least {lower}" if lower else f"at most {upper}"
        details += [("limits", span + " degrees" * (size.kind is Kind.ANGLE)), ("deviations", deviations)]
    most, least = aligned(size.maximum_material_size, size.least_material_size, at_least=places(Decimal(lower or 0)))
    details += [("maximum material", most), ("least material", least), ("equals class", size.equal_class or "")]
    if size.thread and size.thread.pitch_diameter_limits:
        details.append(("pitch diameter", " to ".join(aligned(*size.thread.pitch_diameter_limits))))
    if lower or upper or fit:
        details.append(("from", origin(size)))
    else:
        details.append(("no limits", size.origin.removeprefix("no limits: ") or "it has no tolerance of its own"))
    return [(label, value) for label, value in details if value]


def _frame_details(frame: Frame) -> list[tuple[str, str]]:
    zone = "" if frame.tolerance is None else "Ø" * frame.diameter_zone + plain(frame.tolerance)
    details = [(frame.name, zone or "?"), ("datums", ", ".join(frame.datums))]
    return [(label, value) for label, value in details if value]
