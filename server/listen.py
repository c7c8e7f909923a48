"""Serve the app with waitress, which runs on Windows too."""

import argparse
import logging
import socket
import sys

import waitress

from engine.errors import InputError
from server import access
from server.build import start_app
from server.settings import Settings


def main() -> None:
    """What `python app.py` does."""
    parser = argparse.ArgumentParser(description="Serve the Yearclass dashboard.")
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", default=8050, type=int)
    try:
        listen(**vars(parser.parse_args()))
    except InputError as error:
        parser.exit(2, f"Error: {error}\n")


def listen(host: str, port: int) -> None:
    """Say where the dashboard is, and serve it until interrupted."""
    settings = Settings.from_environment()
    access.require_protection(settings, [host or "every address"])
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise InputError(
            f"Cannot listen on {host} port {port}: {reason}. Try another --host or --port."
        ) from None
    app = start_app().server
    address, port = listener.getsockname()[:2]
    name = f"[{address}]" if ":" in address else address
    print(
        f"Yearclass is at {settings.url or f'http://{name}:{port}'} "
        f"({access.mode(settings)}). Ctrl+C stops it.",
        file=sys.stderr,
        flush=True,
    )
    # A page asks for several files at once, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    # The guards must see a proxy's headers to know that a request was relayed.
    waitress.serve(
        app, sockets=[listener], threads=8, clear_untrusted_proxy_headers=False, _quiet=True
    )
