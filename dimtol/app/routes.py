"""The app's addresses, and the guard before them."""

import hmac
import io
import json
import zipfile
from collections.abc import Callable
from dataclasses import asdict
from importlib.resources import files
from typing import IO, Any

from flask import Blueprint, Flask, Request, Response, abort, request, send_file
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

import dimtol
from dimtol.app import uploads
from dimtol.app.reviews import NOTE, Review
from dimtol.app.workspace import Workspace
from dimtol.batch.inputs import INDEX
from dimtol.report.markup import SETTINGS

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'; img-src data:; "
        "connect-src 'self'; frame-ancestors 'none'; base-uri 'none'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
# Windows takes these from its registry, where .js can be text/plain.
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_SHARED = ("page.css", "common.js")
"""Of the review's pages."""


class _Request(Request):
    def _get_file_stream(self, *args: Any, **kwargs: Any) -> IO[bytes]:
        return io.BytesIO()  # A temporary file for each drawing would use up the handles.


def create_app(
    workspace: Workspace, host: str, token: str, *, heard: Callable[[], None], end: Callable[[], None]
) -> Flask:
    """`host` includes the port. `heard` is called for each request that is let in, and `end` for Quit."""
    app = Flask(__name__, static_folder=None)
    app.request_class = _Request
    most_bytes = uploads.MOST_MEGABYTES * 2**20
    app.config.update(
        MAX_CONTENT_LENGTH=most_bytes, MAX_FORM_MEMORY_SIZE=most_bytes, MAX_FORM_PARTS=uploads.MOST_FILES + 1
    )

    @app.before_request
    def guard() -> None:
        """Keeps out other users of this computer, and other sites that are open in the browser."""
        given = request.path.split("/")[1].encode("utf-8", "replace")
        is_own = (
            request.headers.get("Host") == host and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
        )
        if not (hmac.compare_digest(given, token.encode()) and is_own):
            abort(403, "Open the link that dimtol app gave when it started.")
        heard()

    @app.after_request
    def with_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.post(f"/{token}/quit")
    def quit_app() -> dict[str, Any]:
        end()
        return {}

    app.register_error_handler(HTTPException, _refusal)
    app.register_error_handler(dimtol.DimtolError, lambda error: ({"problem": str(error)}, 400))
    app.register_blueprint(_start_page(workspace), url_prefix=f"/{token}")
    app.register_blueprint(_review_pages(workspace), url_prefix=f"/{token}/reviews/<name>")
    return app


def _start_page(workspace: Workspace) -> Blueprint:
    routes = Blueprint("start", __name__)

    @routes.get("/")
    @routes.get("/static/<name>")
    def static(name: str = "start.html") -> Response:
        folder = files("dimtol.report") / "templates" if name in _SHARED else files("dimtol.app") / "static"
        file = next((file for file in folder.iterdir() if file.name == name), None) or abort(404)
        return Response(file.read_bytes(), mimetype=_TYPES[name.rpartition(".")[2]])

    @routes.get("/state")
    def state() -> dict[str, Any]:
        # Progress first: a run that is over by then has written its review.
        progress = {name: asdict(progress) for name, progress in list(workspace.runs.progress.items())}
        return {
            "progress": progress,
            "reviews": [
                {"name": review.name, "written": review.is_written, "outdated": review.is_outdated}
                | asdict(review.note)
                for review in workspace.reviews
            ],
            "folder": str(workspace.reviews.home),
            "defaults": workspace.defaults,
            "labels": SETTINGS,
            "limits": {"megabytes": uploads.MOST_MEGABYTES, "files": uploads.MOST_FILES},
        }

    @routes.post("/reviews")
    def create() -> dict[str, str]:
        """The files are the parts `file`. The part `about` is JSON with their `names`, and what the form asked."""
        try:
            about = json.loads(request.form["about"])
            dropped = [
                (str(name), file.stream)
                for name, file in zip(about["names"], request.files.getlist("file"), strict=True)
            ]
            details = str(about.get("title", "")), dict(about.get("settings", {})), str(about.get("previous", ""))
        except (ValueError, LookupError, TypeError):
            abort(400, "The upload is incomplete. Drop the files again.")
        return {"name": workspace.review_dropped(dropped, *details).name}

    return routes


def _review_pages(workspace: Workspace) -> Blueprint:
    routes = Blueprint("review", __name__)

    def found(name: str) -> Review:
        return workspace.reviews.find(name) or abort(404, "There is no such review.")

    @routes.get("/")
    @routes.get("/<path:file>")
    def output(name: str, file: str = INDEX) -> Response:
        path = found(name).file(file) or abort(404, "This review has no such file.")
        # What was dropped is never shown as a page.
        is_page = path.suffix == ".html" and (file == INDEX or file.startswith("pages/"))
        # In memory: Windows cannot replace a file while it is open to be sent.
        data = io.BytesIO(path.read_bytes())
        return send_file(data, _TYPES["html"] if is_page else "application/octet-stream", not is_page, path.name)

    @routes.get("/everything.zip")
    def everything(name: str) -> Response:
        review = found(name)
        return send_file(_zipped(review), "application/zip", True, f"{review.folder.name}.zip")

    @routes.route("/decisions", methods=["GET", "POST"])
    def decisions(name: str) -> dict[str, Any]:
        return dimtol.record_decisions(found(name).folder, request.get_json() if request.method == "POST" else None)

    @routes.post("/check")
    def check(name: str) -> dict[str, str]:
        settings = request.get_json()
        workspace.check_again(found(name), settings if isinstance(settings, dict) else abort(400))
        return {"name": name}

    @routes.post("/stop")
    def stop(name: str) -> dict[str, str]:
        workspace.runs.stop(name)
        return {"name": name}

    return routes


def _zipped(review: Review) -> IO[bytes]:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name in sorted(path.relative_to(review.folder).as_posix() for path in review.folder.rglob("*")):
            if name.partition("/")[0] not in (uploads.DROPPED, NOTE) and (path := review.file(name)):
                archive.write(path, name)
    data.seek(0)
    return data


def _refusal(error: HTTPException) -> tuple[dict[str, Any] | Response, int]:
    problem = error.description or error.name
    if isinstance(error, RequestEntityTooLarge):
        problem = f"The app takes up to {uploads.MOST_MEGABYTES} MB and {uploads.MOST_FILES} files at once."
    is_for_a_person = request.accept_mimetypes.best == "text/html"
    return Response(problem, mimetype="text/plain") if is_for_a_person else {"problem": problem}, error.code or 500
