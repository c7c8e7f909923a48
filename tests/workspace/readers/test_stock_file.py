"""Yearclass's own file of a stock."""

import json

import pytest

from engine.errors import InputError
from tests.stocks import awkward_stocks, with_every_field
from tests.workspace.formats.test_formats import assert_holds
from tests.workspace.formats.write import FOLDER
from workspace.readers import File, read_files
from workspace.readers.stock_file import stock_file

GAPPY = awkward_stocks()["gaps"]
EDITED = GAPPY.replace(excluded_years=(1990,), vintages=(GAPPY.replace(assessment_year=2001),))


@pytest.mark.parametrize("stock", [*awkward_stocks().values(), with_every_field(), EDITED])
def test_a_stock_comes_back_whole(stock):
    assert read_files([File("x.json", stock_file(stock))]).stocks == (stock,)


def test_a_file_of_format_1_reads_whole():
    stored = json.loads((FOLDER / "1.json").read_text())["stocks"]
    assert any(record["at_age"] for record in stored.values())
    for record in stored.values():
        content = json.dumps({"yearclass_stock": 1, "stock": record}).encode()
        (stock,) = read_files([File("x.stock", content)]).stocks
        assert_holds(json.loads(stock.model_dump_json()), record)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (stock_file(GAPPY)[:300], "damaged"),
        (b'{"yearclass_stock": 1, "stock": []}', "damaged"),
        (b'{"yearclass_stock": 1, "stock": {"name": "x"}}', "years"),
        (stock_file(GAPPY).replace(b'stock":2', b'stock":99'), "later release"),
    ],
)
def test_a_bad_file_is_refused_by_name(content, message):
    with pytest.raises(InputError, match=f"x.json: .*{message}"):
        read_files([File("x.json", content)])
