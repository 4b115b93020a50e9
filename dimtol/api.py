"""The jobs of the commands, for Python. Each function imports what it needs, so that `import dimtol` is quick."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from dimtol.files import output_folder
from dimtol.model.errors import SettingsError
from dimtol.model.results import CalloutResult, Report, RuleInfo
from dimtol.model.size import Fit
from dimtol.report import formats

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from dimtol.batch.run import Run

StrPath = str | os.PathLike[str]
Paths = StrPath | Iterable[StrPath]
Number = Decimal | int | float | str


class Options(TypedDict, total=False):
    """What the flags of the same names do. What is left out, or None, comes from `dimtol.toml`."""

    general: str | None
    units: str | None
    select: str | Iterable[str] | None
    ignore: str | Iterable[str] | None
    fail_on: str | None
    config: StrPath | None
    isolated: bool | None


class BatchOptions(Options, total=False):
    baseline: StrPath | None
    previous: StrPath | None
    """The earlier revision, as drawings or as their review folder."""
    by_view: bool | None
    time_limit: float | None
    jobs: int | None
    executor: "Executor | None"
    progress: Callable[[str, int, int], object] | None
    """Is called after each drawing with the stage, the number done and the total."""


class CopyOptions(BatchOptions, total=False):
    style: str | None
    correct: bool | None
    fits_table: bool | None
    show_general: bool | None
    balloons: bool | None
    mask: bool | None
    inspection_only: bool | None


def check_drawings(paths: Paths, **options: Unpack[BatchOptions]) -> Report:
    """The characteristics and findings of files and folders. A file that cannot be read has its `error` set."""
    return _run(paths, _known(options, BatchOptions)).check()


def compare_drawings(old: StrPath, new: StrPath, **options: Unpack[BatchOptions]) -> Report:
    """Checks `new`, a file or a folder, and gives each drawing its `comparison` with the one in `old`."""
    return _run(new, {**_known(options, BatchOptions), "previous": old}).check()


def update_baseline(paths: Paths, *, reason: str = "", **options: Unpack[BatchOptions]) -> Report:
    """Accepts every present finding of the drawings. `reason` goes to the entries that have none."""
    return _run(paths, _known(options, BatchOptions)).accept(reason)


def annotate_drawings(
    paths: Paths,
    output: StrPath | None = None,
    *,
    markup: bool = False,
    remove: bool = False,
    dry_run: bool = False,
    **options: Unpack[CopyOptions],
) -> Report:
    """Writes copies with the deviations beside each class into the folder `output`, which a dry run can leave out."""
    if output is None and not dry_run:
        raise SettingsError("Name a folder for the copies with -o, or see the changes with --dry-run.")
    folder = None if output is None else output_folder(Path(output))
    run = _run(paths, {**_known(options, CopyOptions), "markup": markup, "remove": remove}, [folder] if folder else [])
    return run.annotate(folder, dry_run=dry_run)


def review_drawings(paths: Paths, output: StrPath, **options: Unpack[CopyOptions]) -> Report:
    """Writes the pages, the annotated and marked-up copies, the inspection list and `report.json` into a folder."""
    from dimtol.batch.review import passed_over, review

    folder = output_folder(Path(output))
    return review(_run(paths, _known(options, CopyOptions), passed_over(folder)), folder)


def package_drawings(paths: Paths, output: StrPath, **options: Unpack[CopyOptions]) -> Report:
    """Writes each drawing's first-article workbook and ballooned PDF into a folder."""
    from dimtol.batch.package import package

    folder = output_folder(Path(output))
    return package(_run(paths, _known(options, CopyOptions), [folder]), folder)


def record_decisions(folder: StrPath, decisions: object = None) -> dict[str, Any]:
    """Enters `decisions`, a parsed decisions file, in a review folder's file and pages. Returns all that it holds."""
    from dimtol.batch.decisions import add_decisions

    return add_decisions(Path(folder), decisions)


def write_findings(
    report: Report,
    output: StrPath,
    *,
    format: Literal["text", "json", "csv", "junit", "html"] | None = None,
    jobs: int | None = None,
) -> None:
    """Writes what `check` does. Without a format, the file's extension decides. `jobs` draw the pictures of HTML."""
    from dimtol.batch import export
    from dimtol.batch.dispatch import Dispatcher

    form = formats.format_for(Path(output), format, formats.FINDINGS)
    export.write(report, Path(output), export.findings_file(report, form, Dispatcher(jobs)))


def write_characteristics(
    report: Report, output: StrPath, *, format: Literal["text", "json", "csv", "xlsx"] | None = None
) -> None:
    """Writes what `list` does. Without a format, the file's extension decides."""
    from dimtol.batch import export

    form = formats.format_for(Path(output), format, formats.CHARACTERISTICS)
    export.write(report, Path(output), export.characteristics_file(report, form))


def resolve_callouts(texts: str | Iterable[str], **options: Unpack[Options]) -> tuple[CalloutResult, ...]:
    """The limits of typed callouts, one result for each. A text that cannot be read gives a finding."""
    from dimtol.config.project import Configs
    from dimtol.typed_callouts import resolve_typed

    config = Configs(_known(options, Options)).here
    results = resolve_typed([texts] if isinstance(texts, str) else texts, config.settings)
    return tuple(replace(result, fail_on=config.fail_on) for result in results)


def find_fits(
    size: Number,
    *,
    min_clearance: Number | None = None,
    max_clearance: Number | None = None,
    hole: str | None = None,
    shaft: str | None = None,
) -> tuple[Fit, ...]:
    """The ISO fits within the bounds, best first. All is in millimetres, and interference is negative clearance.

    `hole` or `shaft` fixes a member, by its class (`H7`) or by its deviations (`0/-0.01`).
    """
    from dimtol.config.fit_request import search_fits

    return search_fits(size, min_clearance, max_clearance, hole, shaft)


def list_rules() -> tuple[RuleInfo, ...]:
    from dimtol.rules import FAMILIES

    return tuple(
        RuleInfo(rule.name, family.lower(), rule.severity, rule.summary, rule.explanation)
        for family, rules in FAMILIES.items()
        for rule in rules
    )


def _known(options: Mapping[str, Any], allowed: type) -> Mapping[str, Any]:
    for name in options:
        if name not in allowed.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")
    return options


def _run(paths: Paths, options: Mapping[str, Any], output_folders: Iterable[Path] = ()) -> "Run":
    from dimtol.batch.dispatch import Dispatcher
    from dimtol.batch.run import Run
    from dimtol.config.project import Configs

    given = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not given:
        raise SettingsError("No drawing is given.")
    dispatcher = Dispatcher(options.get("jobs"), options.get("executor"), options.get("progress"))
    previous = None if options.get("previous") is None else Path(options["previous"])
    return Run(map(Path, given), Configs(options), dispatcher, list(output_folders), previous)
