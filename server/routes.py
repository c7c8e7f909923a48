"""Tables at stable addresses, uploads and the health check."""

import io
import logging

import pandas as pd
from flask import Blueprint, Response, abort, request, send_file

from components.query import Query
from engine.errors import InputError
from pages.forecast.page import result_of
from pages.page import View
from server.guards import refusal
from workspace import staging
from workspace.database import reading
from workspace.export import to_csv
from workspace.runs import kinds, store

routes = Blueprint("yearclass", __name__)


@routes.get("/health")
def health() -> Response:
    """200 when the library can be opened."""
    try:
        with reading() as database:
            database.execute("SELECT count(*) FROM stocks")
    except InputError as error:
        logging.getLogger("yearclass.server").error("Unhealthy: %s", error)
        return refusal(503, "The library cannot be opened; see the server's log.")
    return Response("ok\n", mimetype="text/plain")


@routes.post("/uploads")
def upload() -> Response:
    """Keep files for the import preview, and answer with their token."""
    # Another site's page cannot add this header, so it cannot fill the disk.
    if "X-Requested-With" not in request.headers:
        abort(403)
    files = [(file.filename or "File", file.stream) for file in request.files.getlist("files")]
    return Response(staging.stage(files), mimetype="text/plain")


@routes.get("/download/<name>.csv")
def forecast_download(name: str) -> Response:
    """The Forecast page's tables, for the same query as the page."""
    if name not in ("forecast", "fits", "draws"):
        abort(404)
    view = View(Query(request.args.to_dict()))
    return attachment(result_of(view).tables[name], f"{view.stored.id}_{name}.csv")


@routes.get("/runs/<run_id>/<name>.csv")
def run_download(run_id: str, name: str) -> Response:
    """A table of a finished run."""
    return attachment(kinds.table(store.get(run_id), name), f"{name}.csv")


def attachment(table: pd.DataFrame, name: str) -> Response:
    """A table as a CSV file to save."""
    return send_file(io.BytesIO(to_csv(table)), "text/csv", as_attachment=True, download_name=name)
