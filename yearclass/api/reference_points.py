"""Reference points under each recruitment assumption."""

from collections.abc import Mapping
from typing import Any, Unpack

import pandas as pd

from engine.errors import InputError
from engine.stock import Stock
from yearclass.api.inputs import Data, Progress, for_each, load, log, no_progress
from yearclass.api.keywords import ReferencePointKeywords
from yearclass.api.signatures import spelled_out

Tables = dict[str, pd.DataFrame]


@spelled_out
def reference_points(
    data: Data,
    *,
    table: str = "reference_points",
    progress: Progress = no_progress,
    **options: Unpack[ReferencePointKeywords],
) -> pd.DataFrame:
    """FMSY, Fp05, Blim, the US proxies and the points per recruit, for stocks with at-age data.

    The main table has a row for each stock, recruitment assumption and point.

    Parameters:
        data: A path, several paths or a DataFrame.
        table: reference_points, recruitment_assumptions, long_run, pairs, long_run_curves,
            per_recruit, dynamic_b0 or reference_notes.
        progress: Called with the assumptions done for a stock, and its assumptions in all.
    """
    from workspace.analyses.projection import require_tables
    from workspace.analyses.reference_points import TABLES

    require_tables([table], TABLES)
    tables = every_table(data, options, progress)
    if table not in tables:
        raise InputError(f"There is no table {table!r}, since no stock-recruit curve was fitted.")
    return tables[table]


def every_table(data: Data, options: Mapping[str, Any], progress: Progress) -> Tables:
    """The tables of all the stocks together, by name."""
    from engine.reference_points.settings import ReferencePointSettings
    from workspace.analyses import reference_points as analysis

    rest = {name: value for name, value in options.items() if value is not None}
    own = {name: rest.pop(name) for name in ReferencePointSettings.model_fields if name in rest}
    settings = ReferencePointSettings(**own)

    def tabulate(stock: Stock) -> Mapping[str, pd.DataFrame]:
        result = analysis.run(stock, settings, lambda now: progress(now.done, now.total))
        for message in (*result.cautions, " ".join(result.findings)):
            log.warning(f"{stock.name}: {message}")
        return result.tables

    by_stock = for_each(load(data, rest), tabulate)
    return {
        name: pd.concat(parts, ignore_index=True)
        for name in analysis.TABLES
        if (parts := [tables[name] for tables in by_stock if name in tables])
    }
