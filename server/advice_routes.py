"""Catch options as tables and documents, for the same query as their page."""

import io

from flask import Blueprint, Response, abort, request, send_file

from components.query import Query
from components.report.advice import written
from pages.advice.request import AdviceRequest
from pages.page import View
from server.routes import attachment
from workspace.analyses.advice import TABLES
from workspace.analyses.advice_sheet import AdviceSheet

advice_routes = Blueprint("advice", __name__)


def _requested() -> AdviceRequest:
    return AdviceRequest(View(Query(request.args.to_dict())))


@advice_routes.get("/advice/<name>.csv")
def table(name: str) -> Response:
    """Any table that `yearclass advice --table` gives."""
    if name not in TABLES:
        abort(404)
    asked = _requested()
    return attachment(asked.result().tables[name], f"{asked.view.stored.id}_advice_{name}.csv")


@advice_routes.get("/advice/advice.<any(docx, xlsx):extension>")
def document(extension: str) -> Response:
    """The table on the page, rounded and laid out."""
    asked = _requested()
    content = written(AdviceSheet.of(asked.result()), extension)
    name = f"{asked.view.stored.id}_advice.{extension}"
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)
