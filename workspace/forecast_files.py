"""Read back the forecasts.csv that a backtest or an SSB hindcast wrote."""

from pathlib import Path

import pandas as pd

from engine.comparison.regressions import is_hindcast
from engine.errors import InputError

_TEXT = ("stock", "method", "status")
_NUMBERS = ("origin", "horizon", "q50")
_OF_A_BACKTEST = ("observed", "q025", "q10", "q25", "q75", "q90", "q975", "crps_log", "mase")


def read_forecasts(path: Path) -> pd.DataFrame:
    """The table in a file, or in the forecasts.csv of a folder."""
    path = path / "forecasts.csv" if path.is_dir() else path
    try:
        table = pd.read_csv(
            path, dtype=dict.fromkeys(_TEXT, str), keep_default_na=False, na_values=[""]
        )
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except ValueError:
        raise InputError(f"{path} is not a CSV table of forecasts.") from None
    table = checked_forecasts(table, str(path))
    # Names that a spreadsheet would take for a formula were written with an apostrophe.
    return table.assign(stock=table["stock"].str.replace(r"^'(?=[=+\-@])", "", regex=True))


def checked_forecasts(table: pd.DataFrame, place: str) -> pd.DataFrame:
    """The table, or an `InputError` that says what keeps it from being one of forecasts."""
    numbers = (*_NUMBERS, *(("baseline",) if is_hindcast(table) else _OF_A_BACKTEST))
    if missing := [name for name in (*_TEXT, *numbers) if name not in table]:
        raise InputError(
            f"{place} has no column {', '.join(missing)}. Give the forecasts of a backtest or a "
            "hindcast."
        )
    for name in numbers:
        if len(table) and not pd.api.types.is_numeric_dtype(table[name]):
            raise InputError(f"{place}: column {name} should hold numbers only.")
    keys = [name for name in ("stock", "method", "origin", "assessment_year") if name in table]
    for row in table[table.duplicated([*keys, "horizon"])].head(1).itertuples():
        raise InputError(f"{place} has {row.stock}, {row.method} from {row.origin} more than once.")
    return table
