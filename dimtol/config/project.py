"""Finds the `dimtol.toml` for each drawing, and lays the caller's options over it."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from dimtol.config.general_settings import general_settings
from dimtol.config.values import check_version, choice_of, hint, seconds_of, switch_of, table_of, text_of, texts_of
from dimtol.files import absolute_path, read_text, relative_path
from dimtol.model.edits import AnnotateOptions, Style
from dimtol.model.errors import DimtolError, SettingsError
from dimtol.model.results import Severity
from dimtol.model.settings import CompanyWords, Settings
from dimtol.model.sheet import Units
from dimtol.notation.words import company_words, shipped_words, word_sections
from dimtol.resolve.general.general_limits import default_general
from dimtol.rules import FAMILIES, RULES

FILE_NAME = "dimtol.toml"
VERSION = 1
_KEYS = (
    *("version", "units", "select", "ignore", "fail_on", "baseline", "exclude", "ignored_layers"),
    *("severities", "per_file_ignores", "general", "annotate", "words", "time_limit", "by_view"),
)
_ANNOTATE_KEYS = ("style", "fits_table", "show_general", "balloons", "mask", "inspection_only")
_SWITCHES = {
    name: name for name in ("correct", "remove", "fits_table", "balloons", "markup", "mask", "inspection_only")
} | {"show_general": "general"}


@dataclass(frozen=True, slots=True)
class Config:
    source: Path | None = None
    settings: Settings = field(default_factory=Settings)
    annotate: AnnotateOptions = field(default_factory=AnnotateOptions)
    fail_on: Severity | None = Severity.ERROR
    baseline: Path | None = None
    exclude: tuple[str, ...] = ()
    per_file_ignores: Mapping[str, frozenset[str]] = field(default_factory=dict)

    def excludes(self, drawing: Path) -> bool:
        return any(self._matches(drawing, pattern) for pattern in self.exclude)

    def settings_for(self, drawing: Path) -> Settings:
        more = [rules for pattern, rules in self.per_file_ignores.items() if self._matches(drawing, pattern)]
        return replace(self.settings, ignore=self.settings.ignore.union(*more)) if more else self.settings

    def _matches(self, drawing: Path, pattern: str) -> bool:
        """A pattern with a slash starts at the settings file's folder; one without is any file's or folder's name."""
        assert self.source
        parts = relative_path(drawing, self.source.parent).casefold().split("/")
        pattern = pattern.casefold().replace("\\", "/").replace("[", "[[]").rstrip("/")
        if "/" not in pattern:
            return any(fnmatchcase(part, pattern) for part in parts)
        pattern = pattern.removeprefix("./").lstrip("/")
        paths = ("/".join(parts[:length]) for length in range(1, len(parts) + 1))
        return any(fnmatchcase(path, form) for path in paths for form in (pattern, pattern.replace("**/", "")))


class Configs:
    """The settings of one run. `options` are those of the API, and so of the command line; None is not given."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._options = {key: value for key, value in options.items() if value is not None}
        self._by_source: dict[Path | None, Config] = {}
        self._nearest: dict[Path, Path | None] = {}
        self._searches = not (options.get("config") or options.get("isolated"))

    @property
    def here(self) -> Config:
        """For the working folder, and for drawings that have no settings file above them."""
        if self._searches:
            return self._config(self._search(Path.cwd()))
        return self._config(Path(self._options["config"]) if self._options.get("config") else None)

    @property
    def sources(self) -> list[Path]:
        return [source for source in self._by_source if source]

    def for_drawing(self, path: Path) -> Config:
        source = self._searches and self._search(absolute_path(path).parent)
        return self._config(source) if source else self.here

    def _search(self, folder: Path) -> Path | None:
        if folder not in self._nearest:
            candidates = (above / FILE_NAME for above in (folder, *folder.parents))
            # Unlike Path.is_file, this does not raise for a folder that may not be entered.
            self._nearest[folder] = next(filter(os.path.isfile, candidates), None)
        return self._nearest[folder]

    def _config(self, source: Path | None) -> Config:
        if source not in self._by_source:
            self._by_source[source] = _with_options(_read(source) if source else Config(), self._options)
        return self._by_source[source]


def rule_names(value: object, key: str = "") -> frozenset[str]:
    """Rules and whole families, as a list or parted by commas."""
    families = {family.lower(): [rule.name for rule in rules] for family, rules in FAMILIES.items()}
    known = {name: [name] for name in RULES} | families
    names = [name for text in texts_of(value, key) for name in re.split(r"[,\s]+", text) if name]
    rules = []
    for name in names:
        spelled = name.lower().replace("_", "-")
        if spelled not in known:
            advice = hint(spelled, known, otherwise='"dimtol rule" lists the rules.')
            raise SettingsError(f'Unknown rule "{name}"{key and " in "}{key}. {advice}')
        rules += known[spelled]
    return frozenset(rules)


def _read(source: Path) -> Config:
    try:
        table = _parsed(read_text(source))
        check_version(table.get("version", VERSION), VERSION)
        return _from_table(table_of(_underscored(table), "the settings", _KEYS), source)
    except DimtolError as error:
        raise SettingsError(f"{source}: {error}") from error


def _parsed(text: str) -> dict[str, object]:
    import tomllib  # Late, as most runs of `resolve` have no settings file.

    try:
        return tomllib.loads(text.replace("\xa0", " "))  # as pasted from a web page
    except tomllib.TOMLDecodeError as error:
        advice = 'Put texts in straight quotes ("), write paths with /, and numbers with a point.'
        raise SettingsError(f"{error}. {advice}") from error


def _underscored(table: Mapping[str, object]) -> dict[str, object]:
    """People spell a key as they know its flag."""
    return {
        key.replace("-", "_") if key.replace("-", "_") in _KEYS + _ANNOTATE_KEYS else key: table[key] for key in table
    }


def _from_table(table: Mapping[str, object], source: Path) -> Config:
    general = table.get("general", {})
    settings = Settings(
        general=general_settings({"default": general} if isinstance(general, str) else table_of(general, "general")),
        severities={
            rule: Severity(choice_of(level, f"severities.{name}", tuple(Severity)))
            for name, level in table_of(table.get("severities", {}), "severities").items()
            for rule in rule_names(name, "severities")
        },
        ignored_layers=texts_of(table.get("ignored_layers", ()), "ignored_layers"),
        words=_company_words(table.get("words", {})),
    )
    ignores = table_of(table.get("per_file_ignores", {}), "per_file_ignores")
    annotate = table_of(_underscored(table_of(table.get("annotate", {}), "annotate")), "annotate", _ANNOTATE_KEYS)
    baseline = text_of(table.get("baseline", ""), "baseline").replace("\\", "/")
    config = Config(
        source,
        settings,
        _with_annotation(AnnotateOptions(), annotate),
        baseline=source.parent / baseline if baseline else None,
        exclude=texts_of(table.get("exclude", ()), "exclude"),
        per_file_ignores={
            text_of(files, "per_file_ignores"): rule_names(rules, f'per_file_ignores."{files}"')
            for files, rules in ignores.items()
        },
    )
    return _with_choices(config, table, str)


def _company_words(value: object) -> CompanyWords:
    if not (table := table_of(value, "words")):
        return ()
    shipped = shipped_words()
    sections = word_sections(table_of(table, "words", shipped))
    for section, meanings in sections.items():
        table_of(meanings, f"words.{section}", sorted({name for known in shipped[section].values() for name in known}))
    return tuple(
        (section, meaning, tuple(words))
        for section, meanings in sections.items()
        for meaning, words in meanings.items()
    )


def _with_options(config: Config, options: Mapping[str, Any]) -> Config:
    settings = config.settings
    if "general" in options:
        settings = replace(
            settings, general=replace(settings.general, default=text_of(options["general"], "--general"))
        )
    config = replace(
        config,
        settings=settings,
        annotate=_with_annotation(config.annotate, options),
        baseline=Path(options["baseline"]) if "baseline" in options else config.baseline,
    )
    return _with_choices(config, options, lambda key: "--" + key.replace("_", "-"))


def _with_choices(config: Config, table: Mapping[str, object], label: Callable[[str], str]) -> Config:
    """What a settings file and a flag say in the same way."""
    settings, fail_on = config.settings, config.fail_on
    if "units" in table:
        settings = replace(settings, units=Units(choice_of(table["units"], label("units"), tuple(Units))))
    if "select" in table:
        settings = replace(settings, select=rule_names(table["select"], label("select")), ignore=frozenset())
        # An unset variable in a script must not pass every drawing. An empty list is meant.
        if not settings.select and table["select"] != []:
            raise SettingsError(f"{label('select')} names no rule. Leave it out to run all of them.")
    if "ignore" in table:
        settings = replace(settings, ignore=settings.ignore | rule_names(table["ignore"], label("ignore")))
    if "time_limit" in table:
        settings = replace(settings, time_limit=seconds_of(table["time_limit"], label("time_limit")))
    if "by_view" in table:
        settings = replace(settings, by_view=switch_of(table["by_view"], label("by_view")))
    if "fail_on" in table:
        level = choice_of(table["fail_on"], label("fail_on"), (*Severity, "never"))
        fail_on = None if level == "never" else Severity(level)
    with company_words(settings.words):
        default_general(settings.general, settings.units or Units.MM)  # A wrong note fails here, not in every drawing.
    return replace(config, settings=settings, fail_on=fail_on)


def _with_annotation(options: AnnotateOptions, table: Mapping[str, object]) -> AnnotateOptions:
    changed: dict[str, Any] = {}
    if "style" in table:
        changed["style"] = Style(choice_of(table["style"], "style", tuple(Style)))
    for key in _SWITCHES.keys() & table.keys():
        changed[_SWITCHES[key]] = switch_of(table[key], key)
    return replace(options, **changed)
