"""A finished report on its page: the files to take away, and the summary."""

from collections.abc import Callable
from typing import Any

from dash import html

from components.blocks import card, download_link, icon, note, notice
from components.listings import Listing
from components.report.document import BulletList, Callout, Text
from components.report.names import BOOTSTRAP, EXCEL, HTML, STOCK, WORD, file_name
from components.report.reproduction import command, inputs
from components.report.summary import summary
from workspace.analyses.report import ReportResult

_DOCUMENTS = {
    WORD: ("Word document", "To edit, or to paste from"),
    HTML: ("HTML document", "One file, to read, send or print"),
    EXCEL: ("Excel workbook", "Every table, at full precision"),
}
_INPUTS = {STOCK: "Stock file", BOOTSTRAP: "Starting numbers"}


def downloads(analysis: ReportResult, address: Callable[[str], str]) -> Any:
    """The three documents. `address` gives that of a file by its extension."""
    links = [
        html.A(
            [icon("download"), html.Strong(title), html.Small(use)],
            href=address(extension),
            download=file_name(analysis.stock, extension),
        )
        for extension, (title, use) in _DOCUMENTS.items()
    ]
    wait = note("A document is drawn when it is first downloaded, which takes a few seconds.")
    return html.Div([html.Div(links, className="report-files"), wait])


def findings(analysis: ReportResult) -> list[Any]:
    """The document's summary, but for the recommendation, which is the page's heading."""
    answers, rest = [], []
    for block in summary(analysis).blocks[1:]:
        match block:
            case Text(text, lead):
                answers.append(html.P([html.Strong(lead), " ", text]))
            case Callout(title, text):
                rest.append(card(title, html.Blockquote(text, className="report-text")))
            case BulletList(title, lines):
                rest.append(notice("warning", title, lines))
            case Listing():
                rest.append(block.card(analysis.stock.name))
    return [
        card("Findings", html.Div(answers, className="report-text")) if answers else None,
        *rest,
    ]


def reproduction(analysis: ReportResult, address: Callable[[str], str]) -> Any:
    """The command, with the files that it reads."""
    # A line may break between words, but not at a flag's hyphen.
    words = [part for word in command(analysis).split(" ") for part in (" ", html.Span(word))]
    return card(
        "Reproduce it",
        html.Pre(words[1:], className="report-command"),
        note(f"Yearclass {analysis.version}. The stock file holds the data as they were analysed."),
        actions=[download_link(_INPUTS[each], address(each)) for each in inputs(analysis)],
    )
