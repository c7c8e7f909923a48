"""The page that every risk links to: what a risk includes, and how often such risks came true."""

from dash import html

from components.blocks import card, facts, figure_card, next_step
from components.figures.doubt import reliability_figure
from components.listings.doubt import RELIABILITY_CAPTION, coverage_listing
from components.tables import csv_link
from engine.doubt.reliability import REVISION_NOT_TRUTH, reliability_table, track_record
from pages.page import Content, Page, View

TITLE = "How far to trust a risk"
_SOURCES = {
    "Past revisions": "The default. The starting numbers are as uncertain as past ICES and NOAA "
    "assessments proved to be: more below than above, and most for the youngest fish. F follows "
    "each path's numbers, and weights and maturity vary as the stock's own have.",
    "The assessment's own": "The standard errors, covariance or draws in the stock's file. They "
    "hold only if the model is right, and later estimates often fall outside them.",
    "None": "Only recruitment varies. Use it to reproduce another tool, and not to judge a risk.",
}
_LIMITS = [
    REVISION_NOT_TRUTH,
    "The median stays at the assessment's own. Past revisions were more often down than up, so "
    "risks between 30% and 90% came true somewhat more often than stated.",
    "Only the first three years have been checked. Later ones rest on the recruitment method.",
]


def content(view: View) -> Content:
    table = reliability_table()
    body = [
        figure_card(
            "Stated risk against what happened",
            reliability_figure(table),
            RELIABILITY_CAPTION,
            "risk",
            actions=[csv_link(table, "risk", "reliability")],
        ),
        card("What this does not show", html.Ul([html.Li(each) for each in _LIMITS])),
        card("The three sources of doubt", facts(_SOURCES)),
        coverage_listing().card("risk"),
        next_step("What is the risk for this stock?", "Project it", view.link("/projection")),
    ]
    return Content(TITLE, *track_record(), body)


PAGE = Page("/risk", TITLE, "", content)
