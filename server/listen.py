"""Serve the app with waitress, which runs on Windows too."""

import logging
import socket
import sys
from ipaddress import ip_address

import waitress
from flask import Flask

from engine.errors import InputError


def listen(app: Flask, host: str, port: int) -> None:
    """Say where the dashboard is, and serve it until interrupted."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise InputError(
            f"Cannot listen on {host} port {port}: {reason}. Try another --host or --port."
        ) from None
    address, port = listener.getsockname()[:2]
    name = f"[{address}]" if ":" in address else address
    print(f"Yearclass is at http://{name}:{port} (Ctrl+C stops it)", file=sys.stderr, flush=True)
    if not ip_address(address).is_loopback:
        print(
            "There is no login: whoever can reach this address sees every stock.", file=sys.stderr
        )
    # A page asks for several files at once, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    waitress.serve(app, sockets=[listener], threads=8, _quiet=True)
