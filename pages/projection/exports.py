"""The view that hands one method's recruitment to other tools."""

from typing import Any

from dash import html

from components.blocks import card, download_link, note, notice
from components.controls import toolbar
from engine.errors import InputError
from engine.model_curve import ModelCurve
from engine.projection.exports import Format
from pages.page import Content
from pages.projection.request import ProjectionRequest
from workspace.analyses.projection import ProjectionResult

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
    Format.AGEPRO: ("AGEPRO", "A [RECRUIT] section, with a resampling model for each year."),
}


def exports(request: ProjectionRequest, result: ProjectionResult) -> Content:
    make, labels = (
        request.view.controls,
        {each.method.key: each.method.label for each in result.projectors},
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
    return Content(result.basis.stock.name, finding, detail, body)


def _card(request: ProjectionRequest, to: Format) -> Any:
    title, explanation = _TOOLS[to]
    try:
        made = request.export(to)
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
