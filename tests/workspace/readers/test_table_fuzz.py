"""Typed tables with cells and rows changed at random give stocks or a message."""

import random
from contextlib import suppress

import pytest

from engine.errors import InputError
from tests.workspace.readers import test_blocks, test_broods, test_oldest_age
from tests.workspace.readers.files import read
from workspace.covariates.files import read_covariate_file
from workspace.readers import File

SAMPLES = [
    *map(test_blocks.text, [*test_blocks.TWO_STOCKS.values(), *test_blocks.ONE_STOCK.values()]),
    *[
        test_broods.by_brood("brood,spawners,1.1,1.2,2.2"),
        test_broods.by_return("return year,3,4,5"),
        test_broods.LONG,
        test_oldest_age.population().query("age < 4 or year < 2005").to_csv(index=False),
        "date,sst\n" + "".join(f"1 Jan {1990 + n // 2},({n})\n{1990 + n}.04,2\n" for n in range(5)),
        "year,ln(R),rec 5%,SSB (CV)\n" + "".join(f"200{n}a,8,5,900 (0.{n})\n" for n in range(6)),
    ]
    * 4,
]
CELLS = [
    *("", "NA", "0", "-1", "1e308", "9999", "1", "year", "brood", "return year", "rec", "ssb"),
    *("stock", "age", "date", "value", "log_rec", "rec 99%", "low", "lower 50%", "1.2", "Mean"),
    *("Forecast", "2001", "2001-2004", "2001.5", "(3)", "4 ± ", "5 (1-2)", "5 (.)", "7 (1e999%)"),
    *("13/13/2001", "complete", "species", "²", "٣", "年", "#", '"', "1990.99", "Jan-90"),
]


def damaged(seed):
    rng = random.Random(seed)
    rows = [line.split(",") for line in rng.choice(SAMPLES).splitlines()]
    for _ in range(rng.randint(1, 5)):
        row = rng.choice([rows[0], rng.choice(rows), rng.choice(rows)])
        at, change = rng.randint(0, len(row)), rng.random()
        if change < 0.6:
            row[at : at + rng.randint(0, 1)] = [rng.choice(CELLS)]
        elif change < 0.7:
            del row[at:]
        elif change < 0.8:
            rows = rows[: rng.randint(1, len(rows))]
        else:
            rows.insert(rng.randint(0, len(rows)), list(row))
    return test_blocks.text(rows, rng.choice([",", ",", ";", "\t", " ", "   "]))


@pytest.mark.parametrize("seeds", [range(start, start + 100) for start in (0, 100, 200)])
def test_a_damaged_table_gives_no_traceback(seeds):
    stocks = 0
    for content in map(damaged, seeds):
        with suppress(InputError):
            stocks += len(read(content).stocks)
        with suppress(InputError):
            read_covariate_file(File("sst.csv", content.encode()))
    assert stocks > 10
