import csv
import io

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from workspace.export import to_csv


def test_every_kind_of_column_is_written_as_pandas_writes_it():
    table = pd.DataFrame(
        {
            "name, in full": ['Côd "A", north', None, "two\nlines"],
            "float": [-2.0, np.nan, 0.125],
            "infinite": [np.inf, -np.inf, -0.0],
            "int": [-1, 0, 2**60],
            "optional": pd.array([1998, None, -3], "Int64"),
            "flag": [True, False, True],
            "mixed": [-1.5, None, "a,b"],
            "kind": pd.Categorical(["x", None, "y"]),
        },
        index=[7, 7, 2],
    )
    for part in (table, table.iloc[:0], table[["float"]], pd.concat([table] * 7000)):
        assert to_csv(part).decode() == part.to_csv(index=False, lineterminator="\n")


@given(st.lists(st.tuples(st.floats(allow_nan=False), st.text()), min_size=1))
def test_numbers_are_exact_and_text_is_never_a_formula(rows):
    written = to_csv(pd.DataFrame(rows, columns=["number", "text"])).decode()
    _, *read = csv.reader(io.StringIO(written, newline=""))
    for (number, text), cells in zip(rows, read, strict=True):
        assert float(cells[0]) == number
        assert cells[1] == "'" * text.startswith(tuple("=+-@\t\r")) + text
