"""Every page gives a finding or a plain reason on any stock, and never a fault."""

import json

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
        return str(error)
    json.loads(to_json_plotly([controls, content.body]))
    return f"{content.finding} {content.detail}"


@pytest.mark.parametrize("path", PAGES)
@pytest.mark.parametrize("kind", [*STOCKS, "empty library"])
def test_a_page_opens_with_a_sentence(path, kind):
    library.add([STOCKS[kind]] if kind in STOCKS else [])
    words = drawn(path).replace(".", " ").replace("%", " ").replace(",", " ").split()
    assert len(words) > 2
    assert not {"nan", "inf", "None"} & set(words[1:])


@pytest.mark.parametrize("kind", STOCKS)
def test_every_method_can_be_shown(kind):
    library.add([STOCKS[kind]])
    said = drawn("/forecast", methods="all", log="true", draws="50")
    assert ("too few years" if kind == "3 years" else "puts recruitment in") in said
