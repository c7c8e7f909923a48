"""Ask for an analysis as a user would: by command, on a page, or as a download."""

import io

import pandas as pd
from plotly.io.json import to_json_plotly
from typer.testing import CliRunner

from components.query import Query, spelled
from pages.page import View
from pages.site_map import PAGES
from server.build import build_app
from server.settings import Settings
from workspace.readers.stock_file import stock_file
from yearclass.cli import cli


def saved(stock, folder):
    """The path of a file that holds the whole stock."""
    path = folder / "simulated.stock.json"
    path.write_bytes(stock_file(stock))
    return path


def command(name, file, **settings):
    """The table that a command prints, or None if it prints nothing."""
    flags = [f"--{key.replace('_', '-')}={spelled(value)}" for key, value in settings.items()]
    done = CliRunner().invoke(cli, [name, str(file), *flags], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return pd.read_csv(io.BytesIO(done.stdout_bytes)) if done.stdout_bytes else None


class Site:
    """The pages and downloads of the test's workspace."""

    def __init__(self):
        self.client = build_app(Settings.from_environment()).server.test_client()

    def page(self, path, **settings):
        """A page's heading, and its body as the JSON that a browser is sent."""
        view = View(Query({name: spelled(value) for name, value in settings.items()}))
        content = PAGES[path].content(view)
        return f"{content.finding} {content.detail}", to_json_plotly(content.body)

    def download(self, address, **settings):
        query = {name: spelled(value) for name, value in settings.items()}
        reply = self.client.get(address, query_string=query)
        assert reply.status_code == 200, reply.text
        return pd.read_csv(io.BytesIO(reply.data))


def assert_same(table, expected):
    """Equal but for what CSV loses: types, and empty text as against none."""
    plain = (pd.read_csv(io.StringIO(each.to_csv(index=False))) for each in (table, expected))
    pd.testing.assert_frame_equal(*plain, check_dtype=False, rtol=1e-9)
