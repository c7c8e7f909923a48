"""Yearclass's own file of a stock."""

import pytest

from engine.errors import InputError
from tests.age_structured import example
from tests.stocks import awkward_stocks
from workspace.readers import File, read_files
from workspace.readers.stock_file import stock_file

GAPPY = awkward_stocks()["gaps"]
EDITED = GAPPY.replace(excluded_years=(1990,), vintages=(GAPPY.replace(assessment_year=2001),))


@pytest.mark.parametrize("stock", [*awkward_stocks().values(), example(), EDITED])
def test_a_stock_comes_back_whole(stock):
    assert read_files([File("x.json", stock_file(stock))]).stocks == (stock,)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (stock_file(GAPPY)[:300], "damaged"),
        (b'{"yearclass_stock": 1, "stock": []}', "damaged"),
        (b'{"yearclass_stock": 1, "stock": {"name": "x"}}', "years"),
        (stock_file(GAPPY).replace(b'stock":1', b'stock":2'), "later release"),
    ],
)
def test_a_bad_file_is_refused_by_name(content, message):
    with pytest.raises(InputError, match=f"x.json: .*{message}"):
        read_files([File("x.json", content)])
