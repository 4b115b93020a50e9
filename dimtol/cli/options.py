"""The flags that several commands share. Each has the name of the API's keyword, and is passed straight on."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from dimtol.model.edits import Style
from dimtol.model.results import Severity
from dimtol.model.sheet import Units

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]


def typed_path(text: str) -> Path:
    r"""Windows reads the end of `"C:\my parts\"` as an escaped quote, and Tab types just that."""
    if not text.strip('"'):
        raise ValueError("the path is empty.")
    return Path(text.removesuffix('"'))


def _together(*decorators: Decorator) -> Decorator:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _choice(values: Sequence[str]) -> click.Choice[str]:
    return click.Choice([str(value) for value in values], case_sensitive=False)


def _switch(name: str, text: str) -> Decorator:
    """None where it is not given, so that dimtol.toml can decide."""
    return click.option(f"--{name}/--no-{name}", default=None, help=text)


def output_file(formats: Sequence[str]) -> Decorator:
    return _together(
        output_format(formats, "By default text, or what the name after -o ends in."),
        click.option(
            "-o",
            "--output",
            type=typed_path,
            metavar="FILE",
            callback=lambda context, parameter, path: None if path == Path("-") else path,
            help="Write to this file instead of the screen.",
        ),
    )


def output_format(formats: Sequence[str], text: str = "By default text.") -> Decorator:
    return click.option("--format", "form", type=_choice(formats), help=text)


def output_folder(*, required: bool) -> Decorator:
    text = "The folder to write into. It is made if need be."
    return click.option("-o", "--output", type=typed_path, metavar="DIR", required=required, help=text)


def settings(fail_by_default: str) -> Decorator:
    return _together(
        click.option("--general", metavar="NOTE", help='The general tolerance where none is stated: "ISO 2768-m".'),
        click.option("--units", type=_choice(tuple(Units)), help="The units of the sizes, whatever the file says."),
        click.option("--select", metavar="RULES", multiple=True, help="Run only these rules or families: a,b,c."),
        click.option("--ignore", metavar="RULES", multiple=True, help="Leave out these rules or families."),
        click.option(
            "--fail-on",
            type=_choice((*Severity, "never")),
            help=f"Exit with 1 for a finding this severe or worse. By default {fail_by_default}.",
        ),
        click.option("--config", type=typed_path, metavar="FILE", help="Use this instead of the nearest dimtol.toml."),
        click.option("--isolated", is_flag=True, help="Look for no dimtol.toml."),
    )


def drawings(fail_by_default: str) -> Decorator:
    return _together(
        click.argument("paths", nargs=-1, required=True, type=typed_path, metavar="PATH..."),
        settings(fail_by_default),
        click.option("--baseline", type=typed_path, metavar="FILE", help="The file of accepted findings."),
        click.option(
            "--previous",
            type=typed_path,
            metavar="PATH",
            help="The earlier revision, as drawings or as their review folder. Balloon numbers stay as they were.",
        ),
        click.option("-j", "--jobs", type=click.IntRange(1), metavar="N", help="Processes. By default one a core."),
        click.option("--time-limit", type=float, metavar="SECONDS", help="For one drawing. By default 600; 0 is none."),
        _switch("by-view", "Number the characteristics view by view."),
    )


inspection_only = _switch("inspection-only", "Give balloons only to dimensions that are flagged for inspection.")
copies = _together(
    click.option(
        "--style", type=_choice(tuple(Style)), help="Stacked (the default), limits, one line, or only a table."
    ),
    click.option("--correct", is_flag=True, help="Replace wrong numbers that stand beside a class."),
    _switch("fits-table", "Add a table of the classes with their limits."),
    _switch("show-general", "Show the general tolerance beside free sizes."),
    _switch("balloons", "Number the characteristics as in the inspection list."),
    _switch("mask", "Hide lines that would run through added values. On by default."),
    inspection_only,
)


def for_api(flags: dict[str, Any]) -> Any:
    """Without the flags that were not given and can be repeated, which click makes empty tuples."""
    return {name: value for name, value in flags.items() if value != ()}
