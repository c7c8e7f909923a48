"""Every page gives a finding or a plain reason on any stock, and never a fault."""

import json
import re

import pytest
from plotly.io.json import to_json_plotly

from components.query import Query
from engine.errors import InputError
from pages.page import View
from pages.site_map import PAGES
from server.build import build_app
from server.settings import Settings
from tests.stocks import awkward_stocks
from workspace import library

STOCKS = awkward_stocks()
EMPTY = "empty library"
# How each page opens. All the stocks of 40 years are one series, which drops in 1992.
FINDINGS = {
    "/": "The library holds 1 ",
    "/stock": r"Recruitment dropped \d+% in 1992",
    "/regimes": r".* agree on a shift in 1992, when recruitment dropped \d+%",
    "/covariates": "This stock has no covariates yet",
    "/surveys": "This stock has no survey indices yet",
    "/forecast": r"Blend puts recruitment in 2020 at \d",
    "/backtest": "Which forecast would have worked",
    "/value": "Is the forecast worth acting on",
    "/projection": "This stock has no at-age data yet",
    "/advice": "This stock has no at-age data yet",
    "/hindcast": "Which recruitment method would have got SSB right",
    "/reference-points": "What are FMSY and Blim",
    "/report": "Which recruitment should the projection assume",
    "/compare": "How does this stock compare with others",
    "/experiments": "Could a stock-recruit relationship be detected",
    "/methods": r"\d+ ways to forecast recruitment",
    "/risk": "With doubt from past revisions",
    "/runs": "Nothing is computing",
}
EXCEPTIONS = {
    ("/", EMPTY): "Bring a stock",
    ("/stock", "3 years"): "This stock cannot be analysed",
    ("/stock", "12 years"): "Recruitment shows no regime shift from 1980 to 1991",
    ("/regimes", "12 years"): "Only one detector",
    ("/forecast", "12 years"): r"Blend puts recruitment in 1992 at \d",
}
NEED_A_STOCK = FINDINGS.keys() - {"/", "/compare", "/experiments", "/methods", "/risk", "/runs"}
NEED_TEN_YEARS = {"/surveys", "/regimes", "/covariates", "/forecast", "/projection", "/advice"}


@pytest.fixture(scope="module", autouse=True)
def app(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("YEARCLASS_HOME", str(tmp_path_factory.mktemp("app")))
        build_app(Settings())


def drawn(path, **settings):
    view = View(Query(settings))
    try:
        controls, content = PAGES[path].controls(view), PAGES[path].content(view)
    except InputError as error:
        return f"Refused: {error}"
    json.loads(to_json_plotly([controls, content.body]))
    return f"{content.finding} {content.detail}"


def expected(path, kind):
    if kind == EMPTY and path in NEED_A_STOCK:
        return "Refused: The library is empty"
    if kind == "3 years" and path in NEED_TEN_YEARS:
        return "Refused: .*too few years: 3 with a usable recruitment"
    return EXCEPTIONS.get((path, kind), FINDINGS[path])


@pytest.mark.parametrize("path", PAGES)
@pytest.mark.parametrize("kind", [*STOCKS, EMPTY])
def test_a_page_opens_with_its_finding_or_the_reason_for_none(path, kind):
    library.add([STOCKS[kind]] if kind in STOCKS else [])
    said = drawn(path)
    assert re.match(expected(path, kind), said), said
    assert not re.search(r"(?<!^)\b(nan|inf|None)\b", said)


@pytest.mark.parametrize("kind", STOCKS)
def test_every_method_can_be_shown(kind):
    library.add([STOCKS[kind]])
    said = drawn("/forecast", methods="all", log="true", draws="50")
    assert ("too few years" if kind == "3 years" else "puts recruitment in") in said
