"""A finished report's documents, at addresses that do not change."""

import io
import threading
from datetime import date

from flask import Blueprint, Response, abort, send_file

from components.report.compose import DOCUMENTS, compose, write
from components.report.names import file_name
from components.report.reproduction import inputs
from server.media_types import media_type
from workspace.runs import report, store

report_routes = Blueprint("report", __name__)

# Drawing takes seconds, so one document at a time leaves the other threads to the pages.
_writing = threading.Lock()


@report_routes.get("/report/<run_id>.<extension>")
def download(run_id: str, extension: str) -> Response:
    """html, docx or xlsx; or what the report's command reads: json, and csv for a bootstrap."""
    run = store.get(run_id, report.KIND.name)
    analysis = report.analysis_of(run)

    def written() -> bytes:
        origin = f"The library's stock, as it was when run {run.id} began"
        return write(compose(analysis, origin, date.fromtimestamp(run.created)), extension)

    if extension in DOCUMENTS:
        with _writing:
            content = report.document(run, extension, written)
    else:
        content = inputs(analysis).get(extension) or abort(404)
    name = file_name(analysis.stock, extension)
    return send_file(io.BytesIO(content), media_type(name), as_attachment=True, download_name=name)
