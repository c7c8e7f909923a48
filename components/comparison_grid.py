"""The sortable table of stocks and their characteristics."""

import json
from typing import Any

import pandas as pd

from components.grid import number_column, stock_grid, text_column
from engine.comparison.terms import TERMS

_DRIVERS = {"spawning biomass": "biomass"}


def profile_grid(stocks: pd.DataFrame, chosen: str) -> Any:
    """Rows of profiles, each with an `id` and the `href` of its stock. The chosen one leads."""
    numbers = [
        number_column(name, term.short, 62)
        | {
            "headerTooltip": f"{term.title}. {term.meaning}",
            "valueFormatter": {
                "function": f"params.value == null ? '–' : d3.format('.{term.decimals}f')"
                "(params.value)"
            },
        }
        for name, term in TERMS.items()
    ]
    columns = [
        text_column("stock", "Stock", 3, cellRenderer="StockLink"),
        text_column("region", "Region", 2.2),
        *numbers,
        text_column("shape", "Shape", 1.6, minWidth=88),
        text_column("driver", "Driver", 1.8, minWidth=100),
        text_column("shift_years", "Shifts", 2),
    ]
    shown = stocks.assign(
        driver=stocks["driver"].replace(_DRIVERS),
        shift_years=stocks["shift_years"].str.replace(";", ", "),
        chosen=stocks["id"] == chosen,
    )
    fields = ["id", "href", "chosen", *(column["field"] for column in columns)]
    shown = shown.sort_values("chosen", ascending=False, kind="stable")
    rows = json.loads(shown[fields].to_json(orient="records"))
    marked = {"chosen-row": "params.data.chosen"}
    grid: Any = stock_grid("compare-grid", rows, columns, 14, rowClassRules=marked)
    # Nothing is done with ticked rows here.
    del grid.dashGridOptions["rowSelection"]
    return grid
