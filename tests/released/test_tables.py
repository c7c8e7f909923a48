"""The public functions give release 1's numbers. They may add tables and columns."""

import gzip
import io
import json

import numpy as np
import pandas as pd
import pytest

from tests.released.cases import CASES, FOLDER

# Optimisers stop at slightly different points with another platform's arithmetic.
TOLERANCE = 1e-3
# Columns that are what is left of a subtraction, so that their own size is no measure. A relative
# error has the tolerance of the estimate behind it, and a gradient is any that stops the search.
FLOORS = {
    **{f"years: error_{part}": TOLERANCE for part in ("low", "q25", "q50", "q75", "high")},
    "replicates: max_gradient": 1e-4,
}
# Rows that describe the software, and grow with it.
COLUMNS_ONLY = {("report", name) for name in ("settings", "methods", "projection_notes")}


def parsed(csv):
    return pd.read_csv(io.StringIO(csv))


def is_prose(column):
    """Sentences may be reworded."""
    return column.dropna().astype(str).str.count(" ").max() >= 5


def assert_same(now, then, place):
    if pd.api.types.is_numeric_dtype(then):
        now, then = now.to_numpy(float), then.to_numpy(float)
        # A value near zero is judged by the size of its column.
        sizes = np.abs(then[np.isfinite(then)])
        floor = 1e-9 + TOLERANCE / 100 * (np.median(sizes) if len(sizes) else 0)
        floor = FLOORS.get(place, floor)
        np.testing.assert_allclose(now, then, rtol=TOLERANCE, atol=floor, err_msg=place)
    elif not is_prose(then):
        assert now.fillna("").tolist() == then.fillna("").tolist(), place


@pytest.mark.parametrize("case", CASES)
def test_the_tables_are_as_recorded(case, among_the_inputs):
    recorded = json.loads(gzip.decompress((FOLDER / "tables" / f"{case}.json.gz").read_bytes()))
    tables = CASES[case]()
    assert recorded.keys() <= tables.keys()
    for name, csv in recorded.items():
        then, now = parsed(csv), parsed(tables[name].to_csv(index=False))
        assert set(then.columns) <= set(now.columns), name
        if (case, name) not in COLUMNS_ONLY:
            assert len(now) == len(then), name
            for column in then:
                assert_same(now[column], then[column], f"{name}: {column}")
