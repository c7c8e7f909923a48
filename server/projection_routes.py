"""A projection's tables and exports, for the same query as its page."""

import io

from flask import Blueprint, Response, abort, request, send_file

from components.query import Query
from engine.projection.catalogue import TABLES
from engine.projection.exports import Format
from pages.page import View
from pages.projection.request import ProjectionRequest
from server.routes import attachment

projection_routes = Blueprint("projection", __name__)


def _requested() -> ProjectionRequest:
    return ProjectionRequest(View(Query(request.args.to_dict())))


@projection_routes.get("/projection/<name>.csv")
def table(name: str) -> Response:
    """Any table that `yearclass project --table` gives."""
    if name not in TABLES:
        abort(404)
    asked = _requested()
    return attachment(asked.result([name]).tables[name], f"{asked.view.stored.id}_{name}.csv")


@projection_routes.get("/projection/export/<tool>")
def export(tool: str) -> Response:
    """Recruitment for another tool. A stock with no at-age data gives its plain forecast."""
    if tool not in tuple(Format):
        abort(404)
    asked = _requested()
    made = asked.export(tool)
    name = f"{asked.view.stored.id}_{tool}.{made.extension}"
    return send_file(
        io.BytesIO(made.text.encode()), "text/plain", as_attachment=True, download_name=name
    )
