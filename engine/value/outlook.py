"""The coming years as chances of low, medium and high recruitment."""

import numpy as np
import pandas as pd

from engine.forecast import Forecast, forecast_table
from engine.stock import Stock
from engine.value.terciles import (
    PROBABILITIES,
    TERCILES,
    VALUE_COLUMNS,
    most_likely,
    usual_levels,
    value_columns,
)


def outlook_table(stock: Stock, forecast: Forecast) -> pd.DataFrame:
    """The forecast's table, with the terciles of all the stock's years and the one `called`."""
    columns = value_columns(
        usual_levels(np.log(stock.recruitment[stock.usable])), np.log(forecast.draws)
    )
    table = forecast_table([forecast]).join(pd.DataFrame(columns, columns=list(VALUE_COLUMNS)))
    made = table["mean"].notna()
    table.loc[~made, list(PROBABILITIES)] = np.nan
    called = np.array(TERCILES)[most_likely(table[list(PROBABILITIES)].to_numpy())]
    table = table.assign(called=np.where(made, called, ""))
    # Estimates that the method replaces are no outlook.
    return table[table["year"] > stock.years[stock.usable][-1]].reset_index(drop=True)
