"""The media types of the files that are served.

Python takes them from the Windows registry, where another program may have made .js plain text.
A browser that is told not to sniff then refuses every script, and the page is blank.
"""

from pathlib import PurePosixPath

from flask import Flask, Response, request

_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".map": "application/json",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".txt": "text/plain",
    ".woff2": "font/woff2",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def media_type(name: str) -> str:
    """The type of a file of this name."""
    return _TYPES.get(PurePosixPath(name).suffix.lower(), "application/octet-stream")


def state_media_types(app: Flask, prefix: str) -> None:
    """Replace the types that Flask and Dash guess for our assets and for Dash's own scripts."""
    folders = (f"{prefix}assets/", f"{prefix}_dash-component-suites/")

    @app.after_request
    def state(response: Response) -> Response:
        # Dash answers any other address with its page, even one in these folders.
        is_file = str(request.url_rule).startswith(folders)
        if is_file and response.status_code in (200, 206):
            response.mimetype = media_type(request.path)
        return response
