"""The rules, by family, and the running of them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from dimtol.model.drawing import Drawing
from dimtol.model.results import DrawingResult, Finding, Severity
from dimtol.model.settings import Settings
from dimtol.rules import (
    annotation_rules,
    frame_rules,
    general_rules,
    geometry_rules,
    note_rules,
    reading_rules,
    requirement_rules,
    set_rules,
    size_rules,
    wording_rules,
)
from dimtol.rules.rule import Problem, Rule

FAMILIES: Mapping[str, Sequence[Rule[Any]]] = {
    "Reading": (*reading_rules.RULES, *wording_rules.RULES, *note_rules.RULES),
    "Sizes": size_rules.RULES,
    "General": general_rules.RULES,
    "Frames": frame_rules.RULES,
    "Geometry": geometry_rules.RULES,
    "Requirements": requirement_rules.RULES,
    "Annotation": annotation_rules.RULES,
    "Set": set_rules.RULES,
}
RULES: Mapping[str, Rule[Any]] = {rule.name: rule for family in FAMILIES.values() for rule in family}


def check_drawing(drawing: Drawing, settings: Settings) -> tuple[Finding, ...]:
    """The findings of every rule that looks at one drawing."""
    return numbered(
        rule.finding(problem, settings.severities.get(rule.name))
        for rule in RULES.values()
        if rule not in set_rules.RULES and settings.runs(rule.name)
        for problem in _one_for_each_cause(rule.check(drawing))
    )


def check_set(results: Sequence[DrawingResult], settings: Sequence[Settings]) -> list[DrawingResult]:
    """The results with the findings of the rules that compare drawings. Each drawing has its own settings."""
    added: defaultdict[int, list[Finding]] = defaultdict(list)
    for rule in set_rules.RULES:
        for index, problem in rule.check(results):
            if settings[index].runs(rule.name):
                added[index].append(rule.finding(problem, settings[index].severities.get(rule.name)))
    return [
        replace(result, findings=numbered((*result.findings, *added[index]))) if index in added else result
        for index, result in enumerate(results)
    ]


def numbered(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Worst first, then in the sheet's reading order."""
    order = list(Severity)
    ranked = sorted(findings, key=lambda found: (order.index(found.severity), min(found.characteristics, default=0)))
    return tuple(replace(finding, number=number) for number, finding in enumerate(ranked, 1))


def _one_for_each_cause(problems: Iterable[Problem]) -> list[Problem]:
    same: defaultdict[str, list[Problem]] = defaultdict(list)
    for problem in problems:
        same[problem.message].append(problem)
    return [
        Problem(message, *(item for problem in group for item in problem.about), doubtful=group[0].doubtful)
        for message, group in same.items()
    ]
