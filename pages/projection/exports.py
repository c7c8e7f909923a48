"""The view that hands one method's recruitment to other tools."""

from typing import Any

from dash import html

from components.blocks import card, download_link, note, notice
from components.controls import toolbar
from engine.errors import InputError
from engine.forecasters.registry import DEFAULT_METHODS, methods_for
from engine.model_curve import ModelCurve
from engine.projection.exports import Export, Format, export
from pages.page import Content
from pages.projection.request import ProjectionRequest

PREVIEW_LINES, PREVIEW_WIDTH = 16, 160
_TOOLS = {
    Format.FLR: (
        "FLR",
        "A row a year and a column an iteration. In R: "
        "x <- as.matrix(read.csv(file, row.names = 1)); "
        "FLQuant(c(x), dimnames = list(year = rownames(x), iter = seq_len(ncol(x))))",
    ),
    Format.STOCK_SYNTHESIS: (
        "Stock Synthesis",
        "A year class and its deviation a line, for the control file's list of deviations.",
    ),
    Format.AGEPRO: ("AGEPRO", "A [RECRUIT] section, with one resampling model for each year."),
}


def exported(request: ProjectionRequest, to: Format) -> Export:
    """The file for the method that the URL's `of` names."""
    query, stock = request.view.query, request.view.stored.stock
    method = methods_for(stock, [query.text("of") or DEFAULT_METHODS[0]])[0]
    own = query.fields(ModelCurve) if to is Format.STOCK_SYNTHESIS else {}
    return export(stock, method, request.settings, to, ModelCurve(**own))


def exports(request: ProjectionRequest) -> Content:
    make, labels = (
        request.view.controls,
        {each.method.key: each.method.label for each in request.working},
    )
    key = request.view.query.choice("of", labels, next(iter(labels)))
    chosen = request.changed(of=key)
    body = [
        toolbar(
            make.select("of", "Method to export", labels, next(iter(labels))),
            *(
                make.field(ModelCurve(), name, "For Stock Synthesis. Blank means its report's.")
                for name in ModelCurve.model_fields
            ),
        ),
        html.Div([_card(chosen, to) for to in Format], className="exports"),
    ]
    finding = f"Take the recruitment of {labels[key]} to your own projection."
    detail = "Where the method depends on SSB, the draws hold only under this harvest plan."
    return Content(request.basis.stock.name, finding, detail, body)


def _card(request: ProjectionRequest, to: Format) -> Any:
    title, explanation = _TOOLS[to]
    try:
        made = exported(request, to)
    except InputError as error:
        return card(title, notice("warning", "Not available", [str(error)]))
    lines = [line[:PREVIEW_WIDTH] for line in made.text.split("\n")[:PREVIEW_LINES]]
    link = download_link(made.extension.upper(), request.link(f"/projection/export/{to}"))
    preview = html.Pre("\n".join(lines), tabIndex=0)
    return card(
        title,
        preview,
        note(explanation),
        notice("warning", "Before you paste it", made.notes),
        actions=[link],
    )
