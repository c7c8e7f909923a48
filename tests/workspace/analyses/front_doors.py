"""Ways to ask a command and a page for a result, as a user would."""

import io
import re
from urllib.parse import unquote

import pandas as pd
from plotly.io.json import to_json_plotly
from typer.testing import CliRunner

from components.query import Query
from pages.page import View
from server.build import build_app
from server.settings import Settings
from workspace.export import to_csv
from workspace.readers.stock_file import stock_file
from yearclass.cli import cli


def saved(stock, folder):
    path = folder / f"{stock.name}.stock.json"
    path.write_bytes(stock_file(stock))
    return path


def run(*words):
    result = CliRunner().invoke(cli, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout_bytes


def printed(*words):
    return pd.read_csv(io.BytesIO(run(*words)))


def written(folder):
    return {path.stem: pd.read_csv(path) for path in folder.glob("*.csv")}


def drawn(page, **query):
    """A page's content, and the tables behind its CSV links."""
    build_app(Settings())
    content = page.content(View(Query({name: str(value) for name, value in query.items()})))
    return content, downloads_in(content.body)


def downloads_in(components):
    body = to_json_plotly(components).replace("\\u002f", "/")
    links = re.findall(r'"data:text/csv;charset=utf-8,([^"]*)"', body)
    return [pd.read_csv(io.StringIO(unquote(each))) for each in links]


def assert_same(found, wanted):
    """The tables agree once both have been through a CSV file."""
    assert len(wanted)
    found, wanted = (pd.read_csv(io.BytesIO(to_csv(each))) for each in (found, wanted))
    pd.testing.assert_frame_equal(found[wanted.columns], wanted)


def assert_offered(downloads, wanted):
    """The one download that has the table's columns has its numbers."""
    (found,) = (each for each in downloads if set(wanted) <= set(each))
    assert_same(found, wanted)
