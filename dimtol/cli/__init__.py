"""The command line, and the only part that prints."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NoReturn

import click

from dimtol.cli import app, compare, console, drawings, lookups
from dimtol.cli.status import Status
from dimtol.model.errors import DimtolError
from dimtol.report.lines import Line
from dimtol.report.terminal import failure

_LIKELY_COMMANDS = ("app {}", "review {} -o review", "check {}")
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)  # The main job first, not the alphabet.

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        given = args[0]
        is_path = os.path.lexists(given) or given.lower().endswith((".dxf", ".dwg", ".zip"))
        if given not in self.commands and is_path:
            paths = " ".join(f'"{arg}"' if " " in arg else arg for arg in takewhile(lambda arg: arg[:1] != "-", args))
            choices = "".join(f"\n  dimtol {command.format(paths)}" for command in _LIKELY_COMMANDS)
            raise click.UsageError(f"A command must come before the drawing. Did you mean one of these?{choices}", ctx)
        return super().resolve_command(ctx, args)


@click.group(
    cls=_Commands,
    commands=[
        *(app.app, drawings.review, drawings.check, drawings.annotate, drawings.list_characteristics),
        *(compare.compare, lookups.resolve, lookups.fit, lookups.rule),
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="Exit status: 0 passed; 1 a finding reaches --fail-on; 2 bad usage, or a file cannot be read or written.",
)
@click.version_option(package_name="dimtol", message="%(prog)s %(version)s")
def commands() -> None:
    """Checks and annotates the tolerances on DXF and DWG drawings.

    \b
    Start with:  dimtol review FOLDER -o review
    Learn more:  dimtol COMMAND --help
    """


def main(args: Sequence[str] | None = None) -> NoReturn:
    # numpy's threads only slow the start: there is a process for each core already.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Modules and results stay to the end, so a search for garbage among them is seldom worth its time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    console.allow_any_code_page()
    sys.exit(int(_run(args) or Status.PASSED))


def _run(args: Sequence[str] | None) -> Any:
    try:
        # On Windows, click would expand the * in 2*45° and turn the %% in %%c30 into %.
        return commands.main(args, "dimtol", standalone_mode=False, windows_expand_args=False)
    except click.ClickException as error:
        error.show(usage := io.StringIO())
        console.tell(map(Line, usage.getvalue().splitlines()))
    except DimtolError as error:
        console.tell([failure(str(error))])
    except (click.Abort, KeyboardInterrupt):
        console.tell([Line("Interrupted.")])
        return Status.INTERRUPTED
    except Exception as error:
        from dimtol.batch.jobs import in_words

        console.tell([failure(in_words(error))])
    return Status.TROUBLE
