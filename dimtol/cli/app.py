"""The command `app`, and the entry point that starts it without a console."""

import io
import math
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from dimtol.cli import console, options
from dimtol.report.lines import Line

_HOME = "dimtol reviews"
_IDLE_SECONDS = 2 * 60 * 60
"""Without a console nobody sees that the app still runs, so it ends this long after its last page was closed."""
_ERROR_ICON = 0x10


@click.command(short_help="Review and sign off in the browser, with no further command.")
@click.argument("paths", nargs=-1, type=options.typed_path, metavar="[PATH...]")
@click.option(
    "-o",
    "--output",
    type=options.typed_path,
    metavar="DIR",
    help=f'The folder that keeps the reviews. By default "{_HOME}" in your home folder.',
)
@click.option("--general", metavar="NOTE", help='The general tolerance where none is stated: "ISO 2768-m".')
@click.option("--config", type=options.typed_path, metavar="FILE", help="The dimtol.toml for all reviews.")
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="By default any free port.")
@click.option("--no-browser", is_flag=True, help="Only print the link.")
@click.option("-j", "--jobs", type=click.IntRange(1), metavar="N", help="Processes. By default one a core.")
def app(paths: tuple[Path, ...], output: Path | None, port: int, no_browser: bool, **flags: Any) -> None:
    """Opens the review in the browser, where drawings can be dropped, checked and signed off.

    PATH is a drawing, a folder or a ZIP to check at once, or a folder that `review` wrote. The app is served to this
    computer only, and runs until you press Quit on its start page, or Ctrl-C here.
    """
    import webbrowser
    from threading import Thread
    from urllib.parse import quote

    from dimtol import api
    from dimtol.app.server import Server
    from dimtol.app.workspace import Workspace

    if flags["config"]:
        api.resolve_callouts([], config=flags["config"])  # It raises if the file is missing or wrong.
    workspace = Workspace(output or Path.home() / _HOME, paths, **flags)
    with Server(workspace, port) as server, suppress(KeyboardInterrupt):
        review = workspace.review_given()
        console.show([Line(server.link), Line("dimtol is running at this link. Press Ctrl-C to end it.")])
        if not no_browser:
            link = server.link + (f"#{quote(review.name)}" if review else "")
            Thread(target=webbrowser.open, args=[link], daemon=True).start()  # Some browsers do not return.
        server.wait(_IDLE_SECONDS if isinstance(sys.stdout, _NoConsole) else math.inf)


class _NoConsole(io.StringIO):
    """In place of the streams that Windows does not give to a windowed program."""


def windowed() -> None:
    """Run `dimtol app` with the files that were dropped on the program. What goes wrong is shown in a box."""
    from dimtol.cli import main

    sys.stdout, sys.stderr = sys.stdout or _NoConsole(), sys.stderr or _NoConsole()
    try:
        main(["app", *sys.argv[1:]])
    except SystemExit as end:
        if end.code and isinstance(sys.stderr, _NoConsole):
            _show_failure(sys.stderr.getvalue())
        raise


def _show_failure(text: str) -> None:
    if sys.platform == "win32":
        from ctypes import windll

        windll.user32.MessageBoxW(None, text, "dimtol", _ERROR_ICON)
    else:
        with suppress(OSError):
            os.write(2, text.encode("utf-8", "replace"))
