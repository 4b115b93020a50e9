"""Serves a workspace on this computer only, until it is told to quit."""

import logging
import secrets
import socket
import threading
import time
from types import TracebackType
from typing import Any, Self

from waitress import wasyncore
from waitress.server import create_server

from dimtol.app import uploads
from dimtol.app.routes import create_app
from dimtol.app.workspace import Workspace
from dimtol.model.errors import SettingsError

_LOOPBACK = "127.0.0.1"
_TOKEN_BYTES = 32  # The pages know the app's address by the 43 characters that this gives.


class Server:
    """Listens from the start, and answers within its `with` block. Port 0 is any free one."""

    def __init__(self, workspace: Workspace, port: int = 0) -> None:
        try:
            listener = socket.create_server((_LOOPBACK, port))
        except OSError as error:
            raise SettingsError(f"Port {port} cannot be used. Choose another, or leave --port out.") from error
        host, token = f"{_LOOPBACK}:{listener.getsockname()[1]}", secrets.token_urlsafe(_TOKEN_BYTES)
        self.link = f"http://{host}/{token}/"
        self._workspace = workspace
        self._ended = threading.Event()
        self._last_heard = time.monotonic()
        self._channels: dict[int, Any] = {}
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # It warns whenever a request has to wait.
        self._waitress: Any = create_server(
            create_app(workspace, host, token, heard=self._heard, end=self._ended.set),
            self._channels,
            sockets=[listener],
            # A little more than the app's limit, so that the app's message is the one that is seen.
            max_request_body_size=(uploads.MOST_MEGABYTES + 1) * 2**20,
        )
        self._thread = threading.Thread(target=self._waitress.run, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        self._waitress.task_dispatcher.shutdown()
        self._workspace.runs.close()
        self._waitress.trigger.pull_trigger(lambda: wasyncore.close_all(self._channels))
        self._thread.join()

    def wait(self, idle_seconds: float = float("inf")) -> None:
        """Return after Quit, or when no page has been open and no check has run for `idle_seconds`."""
        # In short steps, because Windows delivers no Ctrl-C during a wait.
        while not self._ended.wait(0.25) and time.monotonic() - self._last_heard < idle_seconds:
            if any(map(self._workspace.runs.is_running, list(self._workspace.runs.progress))):
                self._heard()

    def _heard(self) -> None:
        self._last_heard = time.monotonic()
