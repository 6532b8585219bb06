"""A plain file server for this machine alone: `python -m denote.web.building.server FOLDER PORT`."""

from __future__ import annotations

import sys
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Event, Thread


class _Files(SimpleHTTPRequestHandler):
    def handle(self) -> None:
        with suppress(ConnectionError):  # The page was closed, or its worker replaced.
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """A line for each file would bury the address."""


@contextmanager
def serving(folder: Path, port: int = 0) -> Iterator[str]:
    """The folder's address. If the port is taken, any free one will do."""
    files = partial(_Files, directory=folder)
    try:
        server = ThreadingHTTPServer(("127.0.0.1", port), files)
    except OSError:
        server = ThreadingHTTPServer(("127.0.0.1", 0), files)
    with server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


if __name__ == "__main__":
    with serving(Path(sys.argv[1]), int(sys.argv[2])) as address, suppress(KeyboardInterrupt):
        print(f"The page is at {address} until Ctrl-C.", flush=True)
        webbrowser.open(address)
        Event().wait()
